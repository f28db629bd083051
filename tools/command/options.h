// Options as users and modelling systems write them: name=value on the command line, and a list of
// such settings in the environment variable weir_options.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace weir::command {

inline constexpr const char* options_variable = "weir_options";

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string name;
  std::string value;
  bool from_environment = false;
};

// Whether the option describes the layout of callbacks, which is the command's own business.
bool is_layout_option(std::string_view name);

// Throws a UsageError that says where the option was given.
[[noreturn]] void reject(const Option& option, const std::string& cause);

// One word with an equals sign. Quotes around the value are removed.
Option parse_option(std::string_view word);

// Settings between blanks, each "name=value", "name = value" or "name value". A value may be in
// quotes, and # starts a comment. Throws UsageError.
std::vector<Option> parse_option_list(std::string_view text);

}  // namespace weir::command
