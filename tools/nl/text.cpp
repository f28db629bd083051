#include "nl/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>

namespace weir::nl {
namespace {

// Keeps every count and offset within an int, and ends the reading of an endless stream.
constexpr std::size_t largest_file = std::size_t{1} << 30;

void append_utf8(std::string& text, char32_t code) {
  const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<unsigned, 4> lead_bytes{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead_bytes[tail] | (code >> (6 * tail)));
  for (int k = tail - 1; k >= 0; --k) text += static_cast<char>(0x80 | ((code >> (6 * k)) & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) throw InputError("the file is cut short inside a UTF-16 character");
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + !big_endian]) << 8 |
           static_cast<unsigned char>(bytes[at + big_endian]);
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >> 10 == 0x36 && at + 2 < bytes.size() && unit(at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

std::string decode(std::string bytes) {
  const std::string_view view = bytes;
  if (view.starts_with("\xEF\xBB\xBF")) return bytes.substr(3);
  if (view.starts_with("\xFF\xFE")) return from_utf16(view.substr(2), false);
  if (view.starts_with("\xFE\xFF")) return from_utf16(view.substr(2), true);
  // Without a mark, UTF-16 shows by the zero half of its first character.
  if (view.size() >= 2 && (view[0] == 0) != (view[1] == 0)) return from_utf16(view, view[0] == 0);
  return bytes;
}

template <typename Number>
std::optional<Number> parse(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  Number value{};
  const char* end = word.data() + word.size();
  const auto result = std::from_chars(word.data(), end, value);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return value;
}

// The length of the well-formed, printable UTF-8 character that starts the text, or 0.
int printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' && lead != 0x7F;
  const int length = std::countl_one(lead);
  if (length < 2 || length > 4 || std::ssize(text) < length) return 0;
  char32_t code = lead & (0x7F >> length);
  for (int k = 1; k < length; ++k) {
    if ((text[k] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[k] & 0x3F);
  }
  constexpr std::array<char32_t, 3> smallest{0xA0, 0x800, 0x10000};
  const bool reserved = code >> 11 == 0x1B || code >> 1 == 0x7FFF || code > 0x10FFFF;
  return code >= smallest[length - 2] && !reserved ? length : 0;
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file && errno == ENOMEM) throw std::bad_alloc();
  if (!file) throw InputError(std::string("cannot open the file: ") + std::strerror(errno));
  std::error_code unknown;
  const auto size = std::filesystem::file_size(path, unknown);
  bool too_large = !unknown && size > largest_file;
  std::string bytes;
  std::array<char, 1 << 14> block{};
  while (!too_large) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (count == 0) break;
    too_large = bytes.size() + count > largest_file;
    if (!too_large) bytes.append(block.data(), count);
  }
  if (too_large) throw InputError("the file is larger than the limit of 1 GiB");
  if (std::ferror(file.get()) != 0) {
    throw InputError(std::string("cannot read the file: ") + std::strerror(errno));
  }
  return decode(std::move(bytes));
}

std::string_view take_line(std::string_view& text) {
  const auto end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(line.size());
  if (!text.empty()) text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
  return line;
}

std::optional<double> parse_real(std::string_view word) {
  std::optional<double> value = parse<double>(word);
  if (!value) {
    std::string respelled = lower_case(word);
    std::ranges::replace(respelled, 'd', 'e');
    value = parse<double>(respelled);
  }
  return value && std::isnan(*value) ? std::nullopt : value;
}

std::optional<int> parse_integer(std::string_view word) { return parse<int>(word); }

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string_view trim(std::string_view text, std::string_view characters) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(characters)));
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const int length = printable_length(text);
    result += length > 0 ? text.substr(0, length) : "?";
    text.remove_prefix(std::max(length, 1));
  }
  return result;
}

}  // namespace weir::nl
