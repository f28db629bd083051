#include "command/arguments.h"

#include "nl/text.h"

namespace weir::command {
namespace {

void apply_flag(Arguments& arguments, const std::string& flag) {
  if (flag == "--help" || flag == "-h") {
    arguments.action = Action::help;
  } else if (flag == "--version") {
    arguments.action = Action::version;
  } else if (flag == "--options") {
    arguments.action = Action::list_options;
  } else if (flag == "--all") {
    arguments.all_rows = true;
  } else {
    throw UsageError("unknown flag " + flag + "; options are written name=value, see --help");
  }
}

Option parse_option(const std::string& word) {
  const std::size_t equals = word.find('=');
  if (equals == std::string::npos) {
    throw UsageError("one file is solved at a time, and \"" + word + "\" is not name=value");
  }
  Option option{word.substr(0, equals), word.substr(equals + 1)};
  if (is_layout_option(option.name)) {
    throw UsageError("option \"" + option.name + "\" does not apply to an .nl file");
  }
  return option;
}

bool names_a_file(const std::string& word) {
  return word.find('=') == std::string::npos || nl::lower_case(word).ends_with(".nl");
}

// As in AMPL, the extension may be left out.
std::filesystem::path complete(const std::string& name) {
  std::error_code ignored;
  const bool is_stub = !std::filesystem::is_regular_file(name, ignored) &&
                       std::filesystem::exists(name + ".nl", ignored);
  return is_stub ? name + ".nl" : name;
}

}  // namespace

bool is_layout_option(std::string_view name) {
  const std::string word = nl::lower_case(nl::trim(name, " \t\r\n"));
  return word == "index_base" || word == "dense_order";
}

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  for (const std::string& word : words) {
    if (word.starts_with('-')) {
      apply_flag(arguments, word);
    } else if (arguments.file.empty() && names_a_file(word)) {
      arguments.file = complete(word);
    } else {
      arguments.options.push_back(parse_option(word));
    }
  }
  if (arguments.action == Action::solve && arguments.file.empty()) {
    throw UsageError("no problem is given; run weir problem.nl [name=value ...], or weir --help");
  }
  return arguments;
}

}  // namespace weir::command
