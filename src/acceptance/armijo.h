// The sufficient decrease test that all methods share.
#pragma once

#include "linalg/vector.h"

namespace weir {

// Near a solution the required decrease falls below the rounding error of the values, and must not
// reject a good step.
inline bool decreases_enough(double before, double after, double required) {
  return after - before <= 10 * epsilon * std::abs(before) - required;
}

}  // namespace weir
