// The names and types of Ipopt 3.14's options.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace weir::ipopt {

enum class OptionType { unknown, integer, real, word };

// The name is in lower case, and may have the prefix of Ipopt's restoration phase.
OptionType ipopt_option_type(std::string_view name);
std::vector<std::string> ipopt_option_names();

}  // namespace weir::ipopt
