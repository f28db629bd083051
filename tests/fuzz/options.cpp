// Setting an option from "name=value" takes a value that the table allows, or changes nothing.
#include "core/options.h"

#include <algorithm>
#include <cstdlib>

#include "core/status.h"
#include "core/text.h"
#include "harness.h"

namespace weir::fuzz {
namespace {

bool agree(const OptionSpec& spec, const Options& a, const Options& b) {
  return std::visit([&](auto member) { return a.*member == b.*member; }, spec.member);
}

// Sets `taken`, and returns the options after the attempt.
Options attempt(const std::string& name, const std::string& value, bool& taken) {
  Options options = default_options();
  try {
    set_option(options, name, value);
    taken = true;
  } catch (const Error& error) {
    const Status cause = find_option(name) ? Status::invalid_option : Status::unknown_name;
    require(error.status() == cause && is_one_line(error.what()), "a refusal gives its cause");
    taken = false;
  }
  return options;
}

bool holds(const OptionSpec&, bool flag, std::string_view text) {
  return equal_ignoring_case(trim(text), flag ? "yes" : "no");
}

bool holds(const OptionSpec& spec, std::string_view word, std::string_view text) {
  return equal_ignoring_case(trim(text), word) &&
         concat("|", spec.values, "|").find(concat("|", word, "|")) != std::string::npos;
}

bool holds(const OptionSpec&, const std::string& path, std::string_view text) {
  return path == text;
}

bool holds(const OptionSpec& spec, auto number, std::string_view text) {
  char* rest = nullptr;
  const double low = std::strtod(spec.values + 1, &rest);
  const double high = std::strtod(rest + 1, &rest);
  return parse_number(text) == number && (number > low || (number == low && *spec.values == '[')) &&
         (number < high || (number == high && *rest == ']'));
}

}  // namespace

void check(const std::string& input) {
  const std::string name = input.substr(0, input.find('='));
  const std::string value = input.substr(std::min(name.size() + 1, input.size()));
  bool taken = false;
  bool taken_respelled = false;
  const Options options = attempt(name, value, taken);
  const Options respelled =
      attempt(' ' + upper_case(name), upper_case(value) + "\r\n", taken_respelled);
  require(taken == taken_respelled, "letter case and blanks do not decide what is taken");
  const OptionSpec* changed = taken ? find_option(name) : nullptr;
  for (const OptionSpec& spec : option_table()) {
    const bool is_path = std::string_view(spec.type()) == "text";
    require(is_path || agree(spec, options, respelled),
            "letter case and blanks do not change a value");
    if (&spec == changed) {
      require(
          std::visit([&](auto member) { return holds(spec, options.*member, value); }, spec.member),
          "the option has the given value, which the table allows");
    } else {
      require(agree(spec, options, default_options()), "no other option changes");
    }
  }
}

}  // namespace weir::fuzz
