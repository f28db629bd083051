// The units of the scaled problem.
#pragma once

#include "linalg/vector.h"

namespace weir {

// scaled value = factor * caller's value. The factors are powers of two, so that no bit is lost.
struct Scaling {
  double objective = 1;  // negative when maximizing
  Vector factors;        // stacked

  bool operator==(const Scaling&) const = default;
};

}  // namespace weir
