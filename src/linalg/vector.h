// Dense vectors and the level-1 operations on them.
#pragma once

#include <algorithm>
#include <cmath>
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

// Four partial sums, since the compiler may not reorder one sum to vectorize it.
inline double dot(View a, View b) {
  const size_t size = a.size();
  double sums[4] = {};
  size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    for (size_t k = 0; k < 4; ++k) sums[k] += a[i + k] * b[i + k];
  }
  for (; i < size; ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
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

inline double max_norm(View x) {
  double norms[4] = {};
  size_t i = 0;
  for (; i + 4 <= x.size(); i += 4) {
    for (size_t k = 0; k < 4; ++k) norms[k] = std::max(norms[k], std::abs(x[i + k]));
  }
  for (; i < x.size(); ++i) norms[0] = std::max(norms[0], std::abs(x[i]));
  return std::max(std::max(norms[0], norms[1]), std::max(norms[2], norms[3]));
}

inline double two_norm(View x) { return std::sqrt(dot(x, x)); }

inline bool all_finite(View x) {
  return std::ranges::all_of(x, [](double entry) { return std::isfinite(entry); });
}

// The slope at 0 of the parabola through (0, at_0), (a, at_a) and (b, at_b).
inline double parabola_slope(double at_0, double a, double at_a, double b, double at_b) {
  return ((at_a - at_0) / a * b - (at_b - at_0) / b * a) / (b - a);
}

// The distance from a value to an interval.
inline double excess(double value, double lower, double upper) {
  return std::max({lower - value, value - upper, 0.0});
}

}  // namespace weir
