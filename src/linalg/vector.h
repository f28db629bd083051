// Dense vectors and the level-1 operations on them.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace weir {

using Vector = std::vector<double>;
using View = std::span<const double>;
using Span = std::span<double>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

inline int length(const auto& container) { return static_cast<int>(container.size()); }

// Reduces `size` terms with `combine`, starting from 0. The compiler may not reorder floating-point
// operations to vectorize a reduction, so this one keeps explicit partial results. term(read) gets
// its operands from read(view), which returns one entry or a pair of them.
inline double fold(size_t size, auto term, auto combine) {
  using Pair [[gnu::vector_size(2 * sizeof(double))]] = double;
  constexpr size_t pairs = 4;  // independent partial results, which hide the latency of `combine`
  constexpr size_t stride = 2 * pairs;
  double result = 0;
  size_t i = 0;
  if (size >= stride) {
    Pair lanes[pairs] = {};
    for (; i + stride <= size; i += stride) {
      for (size_t k = 0; k < pairs; ++k) {
        const auto read = [&](View x) { return Pair{x[i + 2 * k], x[i + 2 * k + 1]}; };
        lanes[k] = combine(lanes[k], term(read));
      }
    }
    const Pair both = combine(combine(lanes[0], lanes[2]), combine(lanes[1], lanes[3]));
    result = combine(both[0], both[1]);
  }
  for (; i < size; ++i) result = combine(result, term([&](View x) { return x[i]; }));
  return result;
}

inline double dot(View a, View b) {
  const auto product = [&](auto read) { return read(a) * read(b); };
  return fold(a.size(), product, std::plus());
}

// For the terms of a fold, which may be numbers or pairs of them.
inline constexpr auto larger_of = [](auto a, auto b) { return a < b ? b : a; };
inline constexpr auto absolute = [](auto a) { return larger_of(a, -a); };

inline double max_norm(View x) {
  return fold(
      x.size(), [&](auto read) { return absolute(read(x)); }, larger_of);
}

inline double one_norm(View x) {
  return fold(
      x.size(), [&](auto read) { return absolute(read(x)); }, std::plus());
}

// y += factor * x
inline void add_scaled(Span y, double factor, View x) {
  for (size_t i = 0; i < y.size(); ++i) y[i] += factor * x[i];
}

inline void scale(Span x, double factor) {
  for (double& entry : x) entry *= factor;
}

// (x, y) <- (c x + s y, c y - s x)
inline void rotate(Span x, Span y, double c, double s) {
  for (size_t i = 0; i < x.size(); ++i) {
    const double first = x[i];
    x[i] = c * first + s * y[i];
    y[i] = c * y[i] - s * first;
  }
}

inline void fill(Span x, double value) { std::ranges::fill(x, value); }
inline void copy(View from, Span to) { std::ranges::copy(from, to.begin()); }

// Bit for bit, which is quicker to test than equality.
inline bool are_identical(View a, View b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0);
}

inline double two_norm(View x) { return std::sqrt(dot(x, x)); }

// 0 * x is NaN exactly if x is not finite, so one vectorized sum tests all entries.
inline bool all_finite(View x) {
  return fold(
             x.size(), [&](auto read) { return 0.0 * read(x); }, std::plus()) == 0;
}

// The index of the first entry that is infinite or NaN, or -1.
inline int first_not_finite(View x) {
  if (all_finite(x)) return -1;
  int first = 0;
  while (std::isfinite(x[first])) ++first;
  return first;
}

// The binary exponent of a number that is not negative, without the cost of a call to ilogb.
inline int exponent(double size) {
  using Format = std::numeric_limits<double>;
  const auto biased = std::bit_cast<std::uint64_t>(size) >> (Format::digits - 1);
  return static_cast<int>(biased) - (Format::max_exponent - 1);
}

// The inverse of exponent(), for powers in the range of normal numbers.
inline double two_to_the(int power) {
  using Format = std::numeric_limits<double>;
  const auto biased = static_cast<std::uint64_t>(power) + (Format::max_exponent - 1);
  return std::bit_cast<double>(biased << (Format::digits - 1));
}

// The slope at 0 of the parabola through (0, at_0), (a, at_a) and (b, at_b).
inline double parabola_slope(double at_0, double a, double at_a, double b, double at_b) {
  return ((at_a - at_0) / a * b - (at_b - at_0) / b * a) / (b - a);
}

// std::clamp() by value, which the compiler can vectorize.
inline double clamped(double value, double lower, double upper) {
  const double raised = value < lower ? lower : value;
  return upper < raised ? upper : raised;
}

// The distance from a value to an interval.
inline double excess(double value, double lower, double upper) {
  return larger_of(larger_of(lower - value, value - upper), 0.0);
}

}  // namespace weir
