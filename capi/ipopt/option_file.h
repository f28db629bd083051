// Ipopt's option file: names and values between blanks, with comments from # to the end of the
// line.
#pragma once

#include <functional>

#include "settings.h"

namespace weir::ipopt {

using SettingVisitor = std::function<void(const std::string& name, const std::string& value)>;

// Calls `visit` for each setting. Puts the source and the line before the cause of any Refusal.
void parse_options(const std::string& bytes, const std::string& source, const Output& warnings,
                   const SettingVisitor& visit);
// The same for settings.option_file, if that file exists. The default visitor is set_option.
void read_option_file(Settings& settings, const SettingVisitor& visit);
void read_option_file(Settings& settings);

}  // namespace weir::ipopt
