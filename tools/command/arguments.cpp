#include "command/arguments.h"

#include "nl/text.h"

namespace weir::command {
namespace {

void apply_flag(Arguments& arguments, const std::string& flag) {
  if (flag == "--help" || flag == "-h" || flag == "-?") {
    arguments.action = Action::help;
  } else if (flag == "--version" || flag == "-v") {
    arguments.action = Action::version;
  } else if (flag == "--options" || flag == "-=") {
    arguments.action = Action::list_options;
  } else if (flag == "--all") {
    arguments.all_rows = true;
  } else if (nl::lower_case(flag) == "-ampl") {
    arguments.ampl = true;
  } else if (flag == "-s") {
    arguments.wants_solution_file = true;
  } else {
    throw UsageError("unknown flag " + flag + "; options are written name=value, see --help");
  }
}

void apply_option(Arguments& arguments, const Option& option) {
  if (is_layout_option(option.name)) {
    reject(option, "option \"" + option.name + "\" does not apply to an .nl file");
  }
  if (nl::lower_case(option.name) != "wantsol") {
    arguments.options.push_back({unabbreviated(option.name), option.value, option.variable});
    return;
  }
  // wantsol is a set of four flags, of which the lowest asks for the .sol file.
  constexpr int all_flags = 15;
  const int bits = nl::parse_integer(option.value).value_or(-1);
  if (bits < 0 || bits > all_flags) {
    reject(option, R"(option "wantsol" takes an integer from 0 to 15, not ")" + option.value + '"');
  }
  arguments.wants_solution_file = bits % 2 == 1;
}

// AMPL names a problem by its stub: the path without ".nl".
bool is_stub(const std::string& word) {
  std::error_code ignored;
  return !nl::lower_case(word).ends_with(".nl") && std::filesystem::exists(word + ".nl", ignored);
}

bool has_equals_sign(const std::string& word) { return word.find('=') != std::string::npos; }

bool names_a_file(const std::string& word) {
  return !has_equals_sign(word) || nl::lower_case(word).ends_with(".nl") || is_stub(word);
}

}  // namespace

Arguments parse_arguments(const Dialect& dialect, const std::vector<std::string>& words,
                          const char* environment) {
  Arguments arguments;
  std::vector<Option> given;
  for (const std::string& word : words) {
    if (word.starts_with('-')) {
      apply_flag(arguments, word);
    } else if (arguments.file.empty() && names_a_file(word)) {
      arguments.file = is_stub(word) ? word + ".nl" : word;
    } else if (has_equals_sign(word)) {
      given.push_back(parse_option(word));
    } else {
      throw UsageError("one file is solved at a time, and \"" + word + "\" is not name=value");
    }
  }
  if (arguments.action != Action::solve) return arguments;
  if (arguments.file.empty()) {
    const std::string program = dialect.program;
    throw UsageError("no problem is given; run " + program + " problem.nl [name=value ...], or " +
                     program + " --help");
  }
  if (environment != nullptr) {
    for (const Option& option : parse_option_list(environment, dialect.options_variable))
      apply_option(arguments, option);
  }
  for (const Option& option : given) apply_option(arguments, option);
  return arguments;
}

}  // namespace weir::command
