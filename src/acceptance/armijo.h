// The sufficient decrease test and the backtracking rule that all methods share.
#pragma once

#include "linalg/vector.h"

namespace weir {

// Near a solution the required decrease falls below the rounding error of the values, and must not
// reject a good step.
inline bool decreases_enough(double before, double after, double required) {
  constexpr double value_rounding = 10 * epsilon;
  return after - before <= value_rounding * std::abs(before) - required;
}

// The next size after one that failed: the minimizer of the parabola with this slope at 0 and this
// rise at `size`, kept between a tenth and a half of it.
inline double backtrack(double size, double slope, double rise) {
  constexpr double least_share = 0.1;
  constexpr double most_share = 0.5;
  const double share = -slope * size / (2 * (rise - slope * size));
  return size * (share >= 0 ? std::clamp(share, least_share, most_share) : most_share);
}

}  // namespace weir
