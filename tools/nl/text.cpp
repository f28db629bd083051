#include "nl/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>

namespace weir::nl {
namespace {

// Keeps every count and offset within an int, and ends the reading of an endless stream.
constexpr std::size_t largest_file = std::size_t{1} << 30;
constexpr std::size_t block_size = 1 << 14;

constexpr std::string_view utf8_byte_order_mark = "\xEF\xBB\xBF";

// UTF-8 writes a code point as a lead byte and up to three continuation bytes, 10xxxxxx.
constexpr int longest_utf8 = 4;
constexpr int continuation_bits = 6;
constexpr unsigned continuation_mark = 0x80;
constexpr unsigned continuation_payload = 0x3F;
// The least code points that need two, three and four bytes.
constexpr std::array<char32_t, longest_utf8 - 1> least_code{0x80, 0x800, 0x10000};

// UTF-16 writes a code point beyond 16 bits as a high and a low surrogate, of 10 bits each.
constexpr char32_t first_high_surrogate = 0xD800;
constexpr char32_t first_low_surrogate = 0xDC00;
constexpr char32_t surrogates = 0x400;  // of each kind
constexpr char32_t first_paired_code = 0x10000;

bool is_high_surrogate(char32_t code) { return code - code % surrogates == first_high_surrogate; }
bool is_low_surrogate(char32_t code) { return code - code % surrogates == first_low_surrogate; }

void append_utf8(std::string& text, char32_t code) {
  const auto tail =
      std::ranges::count_if(least_code, [code](char32_t least) { return code >= least; });
  constexpr std::array<unsigned, longest_utf8> lead_bytes{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead_bytes[tail] | (code >> (continuation_bits * tail)));
  for (auto k = tail - 1; k >= 0; --k) {
    text += static_cast<char>(continuation_mark |
                              ((code >> (continuation_bits * k)) & continuation_payload));
  }
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) throw InputError("the file is cut short inside a UTF-16 character");
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + !big_endian]) << CHAR_BIT |
           static_cast<unsigned char>(bytes[at + big_endian]);
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (is_high_surrogate(code) && at + 2 < bytes.size() && is_low_surrogate(unit(at + 2))) {
      at += 2;
      code = first_paired_code + code % surrogates * surrogates + unit(at) % surrogates;
    }
    append_utf8(text, code);
  }
  return text;
}

std::string decode(std::string bytes) {
  const std::string_view view = bytes;
  if (view.starts_with(utf8_byte_order_mark)) return bytes.substr(utf8_byte_order_mark.size());
  if (view.starts_with("\xFF\xFE")) return from_utf16(view.substr(2), false);
  if (view.starts_with("\xFE\xFF")) return from_utf16(view.substr(2), true);
  // Without a byte order mark, a zero among the first two bytes indicates UTF-16.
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

// False for control characters, surrogates, U+FFFE, U+FFFF, and codes beyond Unicode.
bool is_printable(char32_t code) {
  constexpr char32_t ascii_delete = 0x7F, last_control = 0x9F, last_code = 0x10FFFF;
  const bool control = code < ' ' || (code >= ascii_delete && code <= last_control);
  const bool noncharacter = code == U'\xFFFE' || code == U'\xFFFF';
  return !control && !noncharacter && !is_high_surrogate(code) && !is_low_surrogate(code) &&
         code <= last_code;
}

// The length of the well-formed, printable UTF-8 character that starts the text, or 0.
int printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const int length = std::countl_one(lead);
  if (length == 0) return is_printable(lead) ? 1 : 0;
  if (length < 2 || length > longest_utf8 || std::ssize(text) < length) return 0;
  char32_t code = lead & (UCHAR_MAX >> (length + 1));
  for (int k = 1; k < length; ++k) {
    const auto byte = static_cast<unsigned char>(text[k]);
    if ((byte & ~continuation_payload) != continuation_mark) return 0;
    code = code << continuation_bits | (byte & continuation_payload);
  }
  return code >= least_code[length - 2] && is_printable(code) ? length : 0;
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
  std::array<char, block_size> block{};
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
