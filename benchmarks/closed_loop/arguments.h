// The command line of weir-closed-loop.
#pragma once

#include <charconv>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace weir::closed_loop {

using Options = std::map<std::string, std::string>;

// What a solve takes from the one before: x and the multipliers, x alone, or nothing.
enum class Start { warm, primal, cold };

struct Arguments {
  bool help = false;
  // "native", or a library with Ipopt's C interface.
  std::string solver;
  std::optional<std::string> plant;
  Start start = Start::warm;
  int steps = 100;
  int repeats = 3;
  int seed = 1;
  Options options;
};

// Throws std::runtime_error, with one line on what is wrong.
Arguments parse_arguments(const std::vector<std::string>& words);

const char* usage();

// Empty unless the whole text is a number of this type.
template <typename Number>
std::optional<Number> parse_number(const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, number);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return number;
}

}  // namespace weir::closed_loop
