// Reads the fields of an .nl file one by one, in its text or its binary encoding, and keeps a clean
// copy of them: no comments or blank lines, LF line ends, and numbers as C writes them.
//
// A record is a line of the text encoding. The binary encoding has the same fields with nothing
// between them. Every fault is thrown as an InputError that gives the line or the byte.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace weir::nl {

class Fields {
 public:
  explicit Fields(std::string_view bytes) : size_(bytes.size()), rest_(bytes) {}

  // The header is text in both encodings; this switches after it.
  void switch_to_binary(std::endian order);

  // Ends the current record, and tells whether another follows.
  bool has_record();
  void start_record();
  // Whether the current line of text has fields left.
  bool has_field();

  char letter();
  int integer();
  int short_integer();  // Follows the letter s.
  double real();
  std::string_view name();
  void string();  // Follows the letter h.
  // An integer from 0 up to, but without, `end`.
  int index(std::int64_t end, std::string_view what);

  [[noreturn]] void fail(const std::string& message) const;
  std::size_t size() const { return size_; }
  // True of text with no final line end, whose last number may or may not be whole.
  bool ends_inside_line() const { return ends_inside_line_; }
  std::string take_clean_copy() { return std::move(clean_); }

 private:
  std::string_view word();
  std::string_view bytes(std::size_t count);
  template <typename Number>
  Number binary();
  void copy(std::string_view field);
  [[noreturn]] void fail_on_word(std::string_view field, std::string_view expected) const;

  std::size_t size_;
  std::string_view rest_;
  std::string_view line_;
  std::string clean_;
  int line_number_ = 0;
  bool binary_ = false;
  std::endian order_ = std::endian::native;
  bool in_record_ = false;
  bool needs_space_ = false;
  bool ends_inside_line_ = false;
};

}  // namespace weir::nl
