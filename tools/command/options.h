// Options as users and modelling systems write them: name=value on the command line, and a list of
// such settings in an environment variable.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "ipopt/refusal.h"

namespace weir::command {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string name;
  std::string value;
  std::string variable = {};  // of the environment, if it is from there
};

// Whether the option sets the index base or the order of a dense matrix. The command writes the
// callbacks itself, so a user must not change these.
bool is_layout_option(std::string_view name);

// Throws a UsageError that says where the option was given.
[[noreturn]] void reject(const Option& option, const std::string& cause);

// One word with an equals sign. Quotes around the value are removed.
Option parse_option(std::string_view word);

// Settings between blanks, each "name=value", "name = value" or "name value". A value may be in
// quotes, and # starts a comment. Throws UsageError.
std::vector<Option> parse_option_list(std::string_view text, const std::string& variable);

// Calls set(name, value) for each. A Refusal that it throws becomes a UsageError.
void for_each_option(const std::vector<Option>& options, const auto& set) {
  for (const Option& option : options) {
    try {
      set(option.name, option.value);
    } catch (const ipopt::Refusal& refusal) {
      reject(option, refusal.cause);
    }
  }
}

// The full name of an option that AMPL's solvers know by a short one, and otherwise the name
// itself.
std::string unabbreviated(const std::string& name);

}  // namespace weir::command
