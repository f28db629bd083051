// Ipopt's option file: names and values between blanks, with comments from # to the end of the
// line.
#pragma once

#include <functional>

#include "settings.h"

namespace weir::ipopt {

using SettingVisitor = std::function<void(const std::string& name, const std::string& value)>;

// Visits each setting. A Refusal, also the visitor's, comes out with the source and the line.
void parse_options(const std::string& bytes, const std::string& source, const Output& warnings,
                   const SettingVisitor& visit);
// Visits those of the settings' file, if it exists; by default with set_option.
void read_option_file(Settings& settings, const SettingVisitor& visit);
void read_option_file(Settings& settings);

}  // namespace weir::ipopt
