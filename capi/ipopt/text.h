// Text for the drop-in's options, without the locale.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>

namespace weir::ipopt {

inline std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(),
                         [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
  return text;
}

// The text in quotes for a message: truncated, and with ? for each control character.
inline std::string quoted(const std::string& text) {
  constexpr size_t longest = 200;
  constexpr unsigned char ascii_delete = 0x7f;
  std::string shown = text.substr(0, longest);
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' ' || c == ascii_delete; }, '?');
  return '"' + shown + (text.size() > longest ? "...\"" : "\"");
}

// Parses a number as C or Fortran writes it (1e-6, 1d-6). NaN is not accepted.
inline std::optional<double> to_number(const std::string& text) {
  std::string spelling =
      lower_case(text.substr(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0));
  std::ranges::replace(spelling, 'd', 'e');
  double value = 0;
  const auto [end, error] =
      std::from_chars(spelling.data(), spelling.data() + spelling.size(), value);
  if (error != std::errc() || end != spelling.data() + spelling.size() || std::isnan(value))
    return std::nullopt;
  return value;
}

}  // namespace weir::ipopt
