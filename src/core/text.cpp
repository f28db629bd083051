#include "core/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace weir {
namespace {

char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

Line& append_number(Line& line, auto... number_and_format) {
  constexpr size_t longest_number = 40;
  std::array<char, longest_number> digits;
  const auto end = std::to_chars(digits.begin(), digits.end(), number_and_format...).ptr;
  return line << std::string_view(digits.begin(), end);
}

}  // namespace

Line& Line::operator<<(std::string_view text) {
  size_ += static_cast<int>(text.copy(buffer_.data() + size_, capacity - size_));
  buffer_[size_] = '\0';
  return *this;
}

Line& Line::operator<<(double value) { return append_number(*this, value); }

Line& Line::operator<<(Scientific number) {
  return append_number(*this, number.value, std::chars_format::scientific, number.digits);
}

Line& Line::append_integer(long long value) { return append_number(*this, value); }

Line& Line::operator<<(Quoted quoted) {
  constexpr size_t longest = 80;
  constexpr std::string_view hex = "0123456789abcdef";
  constexpr unsigned char ascii_delete = 0x7f;
  // A continuation byte of UTF-8 is 10xxxxxx. The text is not cut before one.
  const auto continues_utf8 = [](char c) { return (c & 0xc0) == 0x80; };
  size_t shown = std::min(quoted.text.size(), longest);
  while (shown > 0 && shown < quoted.text.size() && continues_utf8(quoted.text[shown])) --shown;
  *this << "\"";
  for (const char& c : quoted.text.substr(0, shown)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || byte == ascii_delete) {
      *this << "\\x" << hex.substr(byte / hex.size(), 1) << hex.substr(byte % hex.size(), 1);
    } else {
      *this << std::string_view(&c, 1);
    }
  }
  return *this << (shown < quoted.text.size() ? "...\"" : "\"");
}

Line& Line::align_right(int start, int width) {
  const int padding = std::min(std::max(width - (size_ - start), 1), capacity - size_);
  std::copy_backward(&buffer_[start], &buffer_[size_] + 1, &buffer_[size_ + padding] + 1);
  std::fill_n(&buffer_[start], padding, ' ');
  size_ += padding;
  return *this;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_case, lower_case);
}

// std::from_chars takes neither a leading plus nor Fortran's exponent letter d.
std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string spelling(text);
  std::ranges::replace_if(
      spelling, [](char c) { return lower_case(c) == 'd'; }, 'e');
  const char* end = spelling.data() + spelling.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(spelling.data(), end, value);
  if (error != std::errc() || stop != end || std::isnan(value)) return std::nullopt;
  return value;
}

// Levenshtein's distance, except that what the candidate has beyond the whole misspelt name, or the
// name beyond the whole candidate, costs little: "tolerance" should find "tol".
void NearestName::consider(std::string_view candidate) {
  constexpr int edit = 4;  // the cost of an edit, where a surplus character at the end costs 1
  const size_t size = misspelt_.size();
  std::array<int, longest + 1> row;
  for (size_t j = 0; j <= size; ++j) row[j] = edit * static_cast<int>(j);
  for (size_t i = 0; i < candidate.size(); ++i) {
    int diagonal = row[0];
    row[0] += edit;
    const int surplus = i + 1 == candidate.size() ? 1 : edit;
    for (size_t j = 1; j <= size; ++j) {
      const int replace = diagonal + (lower_case(misspelt_[j - 1]) == candidate[i] ? 0 : edit);
      diagonal = row[j];
      row[j] = std::min({replace, row[j] + (j == size ? 1 : edit), row[j - 1] + surplus});
    }
  }
  if (best_.empty() || row[size] < best_distance_) {
    best_ = candidate;
    best_distance_ = row[size];
  }
}

}  // namespace weir
