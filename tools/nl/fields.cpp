#include "nl/fields.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "nl/text.h"

namespace weir::nl {
namespace {

// The AMPL Solver Library's limit on a name in a binary file, in bytes.
constexpr int longest_binary_name = 126;
// An error message quotes at most this many bytes of a field.
constexpr std::size_t longest_quote = 40;

// The length of the blank that starts the text, or 0. Pasted text may have no-break spaces.
std::size_t blank_length(std::string_view text) {
  if (text.starts_with(' ') || text.starts_with('\t')) return 1;
  return text.starts_with("\xC2\xA0") ? 2 : 0;
}

}  // namespace

void Fields::switch_to_binary(std::endian order) {
  clean_ += '\n';
  clean_ += rest_;
  binary_ = true;
  order_ = order;
}

bool Fields::has_field() {
  while (const std::size_t length = blank_length(line_)) line_.remove_prefix(length);
  return !line_.empty() && line_.front() != '#';
}

bool Fields::has_record() {
  if (binary_) return !rest_.empty();
  if (in_record_) {
    if (has_field()) fail_on_word(word(), "the end of the line");
    clean_ += '\n';
    in_record_ = needs_space_ = false;
  }
  while (!has_field() && !rest_.empty()) {
    line_ = take_line(rest_);
    ++line_number_;
  }
  return has_field();
}

void Fields::start_record() {
  if (!has_record()) fail("the file is cut short");
  in_record_ = true;
}

char Fields::letter() {
  if (binary_) return binary<char>();
  const char key = line_.front();
  line_.remove_prefix(1);
  clean_ += key;
  needs_space_ = key >= '0' && key <= '9';
  return key;
}

int Fields::integer() {
  if (binary_) return binary<std::int32_t>();
  const std::string_view field = word();
  const std::optional<int> value = parse_integer(field);
  if (!value) fail_on_word(field, "an integer");
  copy(shortest(*value));
  return *value;
}

int Fields::short_integer() {
  if (binary_) return binary<std::int16_t>();
  clean_.back() = 'l';  // The AMPL Solver Library reads a short constant in binary only.
  return integer();
}

double Fields::real() {
  if (binary_) {
    const auto value = binary<double>();
    if (std::isnan(value)) fail("expected a number, found NaN");
    return value;
  }
  const std::string_view field = word();
  const std::optional<double> value = parse_real(field);
  if (!value) fail_on_word(field, "a number");
  // Copied in its shortest form, since the AMPL Solver Library keeps only 79 characters of a line.
  copy(shortest(*value));
  return *value;
}

std::string_view Fields::name() {
  if (binary_) {
    const int length = index(longest_binary_name + 1, "the length of a name");
    if (length == 0) fail("a name is empty");
    return bytes(length);
  }
  const std::string_view field = word();
  copy(field);
  return field;
}

// In text it is its length, a colon and its bytes, which may be blanks or #.
void Fields::string() {
  if (binary_)
    return void(bytes(index(static_cast<std::int64_t>(size_), "the length of a string")));
  const std::size_t colon = line_.find(':');
  const int length = parse_integer(line_.substr(0, colon)).value_or(-1);
  if (colon == std::string_view::npos || length < 0 ||
      std::cmp_greater_equal(colon + length, line_.size()))
    fail("expected a string that fits on its line, such as h3:abc");
  clean_ += shortest(length);
  clean_ += line_.substr(colon, length + 1);
  line_.remove_prefix(colon + length + 1);
}

int Fields::index(std::int64_t end, std::string_view what) {
  const int value = integer();
  if (value < 0 || value >= end) {
    fail(std::string(what) + " is " + std::to_string(value) + ", which is out of range");
  }
  return value;
}

void Fields::fail(const std::string& message) const {
  throw InputError((binary_ ? "byte " + std::to_string(size_ - rest_.size())
                            : "line " + std::to_string(line_number_)) +
                   ": " + message);
}

std::string_view Fields::word() {
  if (!has_field()) fail(rest_.empty() ? "the file is cut short" : "a number is missing");
  std::size_t end = 0;
  while (end < line_.size() && line_[end] != '#' && blank_length(line_.substr(end)) == 0) ++end;
  const std::string_view field = line_.substr(0, end);
  line_.remove_prefix(field.size());
  ends_inside_line_ = line_.data() == rest_.data();
  return field;
}

std::string_view Fields::bytes(std::size_t count) {
  if (rest_.size() < count) fail("the file is cut short");
  const std::string_view field = rest_.substr(0, count);
  rest_.remove_prefix(count);
  return field;
}

template <typename Number>
Number Fields::binary() {
  std::array<char, sizeof(Number)> raw{};
  std::ranges::copy(bytes(raw.size()), raw.begin());
  if (order_ != std::endian::native) std::ranges::reverse(raw);
  return std::bit_cast<Number>(raw);
}

void Fields::copy(std::string_view field) {
  if (needs_space_) clean_ += ' ';
  clean_ += field;
  needs_space_ = true;
}

void Fields::fail_on_word(std::string_view field, std::string_view expected) const {
  fail("expected " + std::string(expected) + ", found \"" +
       printable(field.substr(0, longest_quote)) + '"');
}

}  // namespace weir::nl
