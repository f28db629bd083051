#include "command/options.h"

#include "nl/text.h"

namespace weir::command {
namespace {

constexpr std::string_view blanks = " \t\r\n";

bool starts_with_quote(std::string_view text) {
  return text.starts_with('"') || text.starts_with('\'');
}

std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view word = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(word.size());
  return word;
}

// Returns whether anything is left.
bool skip_blanks_and_comments(std::string_view& text) {
  while ((text = nl::trim(text, blanks)).starts_with('#')) nl::take_line(text);
  return !text.empty();
}

std::string_view take_value(std::string_view& text, const Option& option) {
  if (!skip_blanks_and_comments(text)) reject(option, "\"" + option.name + "\" has no value");
  if (!starts_with_quote(text)) return take_until(text, " \t\r\n#");
  const std::size_t end = text.find(text.front(), 1);
  if (end == std::string_view::npos) {
    reject(option, "the value of \"" + option.name + "\" has no closing quote");
  }
  const std::string_view value = text.substr(1, end - 1);
  text.remove_prefix(end + 1);
  return value;
}

}  // namespace

bool is_layout_option(std::string_view name) {
  const std::string word = nl::lower_case(name);
  return word == "index_base" || word == "dense_order";
}

std::string unabbreviated(const std::string& name) {
  const std::string word = nl::lower_case(name);
  return word == "maxit" ? "max_iter" : word == "outlev" ? "print_level" : name;
}

void reject(const Option& option, const std::string& cause) {
  throw UsageError(option.variable.empty() ? cause : option.variable + ": " + cause);
}

Option parse_option(std::string_view word) {
  const std::string_view name = nl::trim(take_until(word, "="), blanks);
  std::string_view value = nl::trim(word.substr(1), blanks);
  if (value.size() >= 2 && starts_with_quote(value) && value.back() == value.front()) {
    value = value.substr(1, value.size() - 2);
  }
  return {.name = std::string(name), .value = std::string(value)};
}

std::vector<Option> parse_option_list(std::string_view text, const std::string& variable) {
  // The variable may have been filled from a file.
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  std::vector<Option> options;
  while (skip_blanks_and_comments(text)) {
    Option option{std::string(take_until(text, " \t\r\n=")), "", variable};
    if (skip_blanks_and_comments(text) && text.starts_with('=')) text.remove_prefix(1);
    option.value = take_value(text, option);
    options.push_back(option);
  }
  return options;
}

}  // namespace weir::command
