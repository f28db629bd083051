// The distance of a finite difference's probe: long enough to rise above the noise of the values,
// and short enough for their curvature not to matter.
#pragma once

#include "linalg/vector.h"

namespace weir {

enum class Formula {
  forward,       // one probe
  backward,      // the same on the other side, to confirm it
  second_order,  // two probes: central, where there is room
  wide,          // the same at twice the distance, to confirm it
};

inline bool has_two_probes(Formula formula) {
  return formula == Formula::second_order || formula == Formula::wide;
}

// For values that are exact but for rounding, as a share of the variable's size.
double relative_step(Formula formula);

// Weighted sums of absolute values, over the functions of one variable.
struct ColumnSums {
  double noise = 0;
  double value = 0;
  double slope = 0;
  double curvature = 0;  // 0 if it is not known
};

// For noisy values, at this x of a variable whose typical size is the unit.
double noisy_step(Formula formula, ColumnSums sums, double x, double unit);

}  // namespace weir
