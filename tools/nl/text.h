// Text as people save it: reading a file whatever its encoding, reading numbers in any locale, and
// making a user's words safe to print.
#pragma once

#include <array>
#include <charconv>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace weir::nl {

// Something that the user gave cannot be used. The message names the cause.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The file's bytes, with a byte order mark removed and UTF-16 turned into UTF-8. The InputError
// that it throws does not name the file.
std::string read_file(const std::filesystem::path& path);

// Removes the first line from `text` and returns it. A line ends with LF, CRLF or CR.
std::string_view take_line(std::string_view& text);

// The value of the whole word, which may be written as "+2", "1e-6" or "1d-6". Never NaN.
std::optional<double> parse_real(std::string_view word);
std::optional<int> parse_integer(std::string_view word);

// Room for any double or integer as text.
inline constexpr std::size_t longest_number = 32;

// The shortest text that reads back as the same number, in any locale.
template <typename Number>
std::string shortest(Number value) {
  std::array<char, longest_number> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

// The parts between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);

// The text without these characters at either end.
std::string_view trim(std::string_view text, std::string_view characters);

std::string lower_case(std::string_view text);

// The text on one line, with '?' for each control character and each byte that is not UTF-8.
std::string printable(std::string_view text);

}  // namespace weir::nl
