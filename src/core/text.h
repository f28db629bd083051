// Reading and writing text without the locale, which belongs to the host.
#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>

namespace weir {

// A number as d.ddde+xx, with `digits` after the point.
struct Scientific {
  double value;
  int digits;
};

// A user's text in quotes, cut to a readable length, with control characters escaped.
struct Quoted {
  std::string_view text;
};

// One line of text in a fixed buffer, so that logging allocates nothing. An overlong line is cut.
class Line {
 public:
  Line& operator<<(std::string_view text);
  Line& operator<<(double value);
  Line& operator<<(Scientific number);
  Line& operator<<(Quoted quoted);
  Line& operator<<(std::integral auto value) { return append_integer(value); }

  // Appends the item, right-aligned in a column of this width.
  Line& column(int width, const auto& item) {
    const int start = size_;
    *this << item;
    return align_right(start, width);
  }

  const char* c_str() const { return buffer_.data(); }
  std::string_view view() const { return {buffer_.data(), static_cast<size_t>(size_)}; }
  bool empty() const { return size_ == 0; }
  void clear() { buffer_[size_ = 0] = '\0'; }

 private:
  static constexpr int capacity = 767;
  Line& append_integer(long long value);
  Line& align_right(int start, int width);

  std::array<char, capacity + 1> buffer_{};
  int size_ = 0;
};

std::string concat(const auto&... items) {
  Line line;
  (line << ... << items);
  return std::string(line.view());
}

std::string_view trim(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

// A text that is one decimal number, in C's or Fortran's spelling (1e-8, 1d-8, +3, inf). NaN is no
// number.
std::optional<double> parse_number(std::string_view text);

// Keeps the candidate that the fewest edits turn into a misspelt name.
class NearestName {
 public:
  explicit NearestName(std::string_view misspelt) : misspelt_(misspelt.substr(0, longest)) {}
  void consider(std::string_view candidate);
  std::string_view best() const { return best_; }

 private:
  static constexpr size_t longest = 64;
  std::string_view misspelt_;
  std::string_view best_;
  int best_distance_ = 0;
};

}  // namespace weir
