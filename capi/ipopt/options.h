// Ipopt's options: each is handled here, passed to Weir, or accepted and ignored.
#pragma once

#include "settings.h"

namespace weir::ipopt {

// Throws Refusal on a name that neither solver knows, or a value that the option does not take.
void set_option(Settings& settings, const std::string& name, const std::string& value);

// The names of Ipopt's options and of Weir's, sorted.
std::vector<std::string> option_names();
// As weir_ipopt_option_info.
const char* option_info(const std::string& name, std::string_view field);

}  // namespace weir::ipopt
