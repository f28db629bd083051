#include "option_file.h"

#include <unistd.h>

#include <climits>
#include <map>
#include <system_error>

#include "options.h"
#include "text.h"

namespace weir::ipopt {
namespace {

constexpr size_t largest_file = 1 << 20;

constexpr std::string_view utf8_byte_order_mark = "\xef\xbb\xbf";

// UTF-16 writes a code point beyond 16 bits as a high and a low surrogate, of 10 bits each.
constexpr unsigned first_high_surrogate = 0xd800;
constexpr unsigned first_low_surrogate = 0xdc00;
constexpr unsigned surrogates = 0x400;  // of each kind
constexpr unsigned first_paired_code = 0x10000;

// UTF-8 writes a code point as a lead byte and up to three continuation bytes, of 6 bits each.
void append_utf8(std::string& text, unsigned code) {
  constexpr unsigned least_code[] = {0x80, 0x800, 0x10000};  // with 1, 2, 3 continuation bytes
  constexpr unsigned lead_marks[] = {0x00, 0xc0, 0xe0, 0xf0};
  constexpr unsigned continuation_mark = 0x80;
  constexpr int bits = 6;
  auto more = std::ranges::count_if(least_code, [code](unsigned least) { return code >= least; });
  text += static_cast<char>(lead_marks[more] | code >> bits * more);
  while (more-- > 0)
    text += static_cast<char>(continuation_mark | (code >> bits * more) % (1U << bits));
}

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
    const unsigned char upper = bytes[at + (big_endian ? 0 : 1)];
    const unsigned char lower = bytes[at + (big_endian ? 1 : 0)];
    unsigned code = upper << CHAR_BIT | lower;
    const unsigned offset = code % surrogates;
    if (code - offset == first_high_surrogate) {
      high_surrogate = offset;
      continue;
    }
    if (code - offset == first_low_surrogate)
      code = first_paired_code + high_surrogate * surrogates + offset;
    append_utf8(text, code);
  }
  return text;
}

// Without a byte order mark, a zero among the first two bytes indicates UTF-16.
std::string decode(const std::string& bytes) {
  const bool big_endian = bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0);
  const bool little_endian = bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[1] == 0);
  const std::string text = big_endian || little_endian ? from_utf16(bytes, big_endian) : bytes;
  return text.starts_with(utf8_byte_order_mark) ? text.substr(utf8_byte_order_mark.size()) : text;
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
