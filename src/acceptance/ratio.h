// The ratio test of the trust-region methods.
#pragma once

#include "linalg/vector.h"

namespace weir {

// The actual decrease over the predicted. Both gain the noise and the rounding of the values, so
// that the ratio tends to 1 when they are lost in it (Conn, Gould and Toint, section 17.4.2).
inline double decrease_ratio(double before, double after, double predicted, double noise = 0) {
  constexpr double value_rounding = 1e3 * epsilon;
  constexpr double least_noise = 1e-300;  // keeps the ratio from being 0 / 0
  noise += value_rounding * std::abs(before) + least_noise;
  return (before - after + noise) / (std::max(predicted, 0.0) + noise);
}

}  // namespace weir
