#include "option_file.h"

#include <unistd.h>

#include <map>
#include <system_error>

#include "options.h"
#include "text.h"

namespace weir::ipopt {
namespace {

constexpr size_t largest_file = 1 << 20;

std::string read_bytes(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"));
  std::string bytes;
  for (int c = 0; file && bytes.size() <= largest_file && (c = std::fgetc(file.get())) != EOF;) {
    bytes += static_cast<char>(c);
  }
  if (!file || std::ferror(file.get()) != 0) {
    const std::string reason = std::generic_category().message(errno);
    throw Refusal{quoted(path) + ": " + reason};
  }
  return bytes;
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) throw Refusal{"the file ends inside a UTF-16 character"};
  std::string text;
  unsigned high_surrogate = 0;
  for (size_t at = 0; at < bytes.size(); at += 2) {
    unsigned code = static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]) * 256U +
                    static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
    if ((code & 0xfc00) == 0xd800) {
      high_surrogate = code & 0x3ff;
      continue;
    }
    if ((code & 0xfc00) == 0xdc00) code = 0x10000 + high_surrogate * 0x400 + (code & 0x3ff);
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((more == 0 ? 0 : 0xff80 >> more) | code >> 6 * more);
    while (more-- > 0) text += static_cast<char>(0x80 | (code >> 6 * more & 0x3f));
  }
  return text;
}

// Without a byte order mark, UTF-16 shows by the zero half of its first character.
std::string decode(const std::string& bytes) {
  const bool big_endian = bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0);
  const bool little_endian = bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[1] == 0);
  const std::string text = big_endian || little_endian ? from_utf16(bytes, big_endian) : bytes;
  return text.starts_with("\xef\xbb\xbf") ? text.substr(3) : text;
}

class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) {}

  // A word in double quotes may hold blanks and #.
  std::optional<std::string> next() {
    skip_blanks();
    if (rest_.empty()) return std::nullopt;
    line = next_line_;
    const bool in_quotes = rest_[0] == '"';
    size_t end = in_quotes ? std::min(rest_.find_first_of("\"\r\n", 1), rest_.size()) : 0;
    while (!in_quotes && end < rest_.size() && rest_[end] != '#' &&
           blank_length(rest_.substr(end)) == 0)
      ++end;
    if (in_quotes && !rest_.substr(end).starts_with('"')) throw Refusal{"a quote is not closed"};
    std::string word(in_quotes ? rest_.substr(1, end - 1) : rest_.substr(0, end));
    if (word.find('\0') != std::string::npos) throw Refusal{"the line holds a zero byte"};
    rest_.remove_prefix(end + (in_quotes ? 1 : 0));
    return word;
  }

  int line = 0;  // of the latest word

 private:
  // Besides white space: a no-break space, the end-of-file mark of DOS, and an equals sign.
  static size_t blank_length(std::string_view text) {
    if (text.starts_with("\xc2\xa0")) return 2;
    return std::string_view(" \t\r\n\f\v\x1a=").find(text[0]) != std::string_view::npos ? 1 : 0;
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      if (rest_[0] == '\n' || (rest_[0] == '\r' && !rest_.starts_with("\r\n"))) ++next_line_;
      const size_t skipped = rest_[0] == '#' ? std::min(rest_.find_first_of("\r\n"), rest_.size())
                                             : blank_length(rest_);
      if (skipped == 0) return;
      rest_.remove_prefix(skipped);
    }
  }

  std::string_view rest_;
  int next_line_ = 1;
};

// As in Ipopt, the first setting of an option holds.
void apply(Words& words, const Output& warnings, const SettingVisitor& visit) {
  std::map<std::string, int> first_lines;
  while (const std::optional<std::string> name = words.next()) {
    const std::optional<std::string> value = words.next();
    if (!value) throw Refusal{"option " + quoted(*name) + " has no value"};
    const auto [first, is_new] = first_lines.emplace(lower_case(*name), words.line);
    if (is_new) {
      visit(*name, *value);
    } else {
      const std::string warning = "line " + std::to_string(words.line) +
                                  " of the option file sets " + quoted(*name) + " again; line " +
                                  std::to_string(first->second) + " holds";
      warnings.complain(warning.c_str());
    }
  }
}

}  // namespace

void parse_options(const std::string& bytes, const std::string& source, const Output& warnings,
                   const SettingVisitor& visit) {
  std::string text;
  Words words(text);
  try {
    if (bytes.size() > largest_file) throw Refusal{"an option file has at most 1 MiB"};
    text = decode(bytes);
    words = Words(text);
    apply(words, warnings, visit);
  } catch (Refusal& refusal) {
    const std::string line = words.line > 0 ? ", line " + std::to_string(words.line) : "";
    refusal.cause = source + line + ": " + refusal.cause;
    throw;
  }
}

void read_option_file(Settings& settings, const SettingVisitor& visit) {
  const std::string path = settings.option_file;
  if (path.empty() || access(path.c_str(), F_OK) != 0) return;
  parse_options(read_bytes(path), quoted(path), settings.output, visit);
}

void read_option_file(Settings& settings) {
  read_option_file(settings, [&](const std::string& name, const std::string& value) {
    set_option(settings, name, value);
  });
}

}  // namespace weir::ipopt
