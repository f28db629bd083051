// The text of weir_options gives its settings, or a refusal that names the variable.
#include <utility>

#include "command/options.h"
#include "harness.h"

namespace weir::fuzz {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

// A quoted value may span lines, so line ends are evened out.
std::optional<Settings> read(const std::string& text) {
  try {
    Settings settings;
    for (command::Option& option : command::parse_option_list(text, "weir_options")) {
      std::erase(option.value, '\r');
      settings.emplace_back(option.name, option.value);
    }
    return settings;
  } catch (const command::UsageError& error) {
    require(std::string_view(error.what()).starts_with("weir_options"),
            "a refusal names the variable");
    return std::nullopt;
  }
}

std::string as_word(const std::string& name, const std::string& value) {
  const auto lacks = [&](char c) { return value.find(c) == std::string::npos; };
  const char* quote = lacks('"') ? "\"" : lacks('\'') ? "'" : "";
  return name + '=' + quote + value + quote;
}

}  // namespace

void check(const std::string& input) {
  const std::optional<Settings> settings = read(input);
  if (is_plain(input)) {
    require(read("\xEF\xBB\xBF" + with_line_ends(input, "\r\n")) == settings,
            "a byte order mark and CRLF make no difference");
  }
  if (!settings) return;
  std::string written;
  for (const auto& [name, value] : *settings) {
    const command::Option option = command::parse_option(as_word(name, value));
    require(option.name == name && option.value == value, "the command line reads a setting alike");
    written += ' ' + as_word(name, value);
  }
  require(read(written) == settings, "settings that are written out read back the same");
}

}  // namespace weir::fuzz
