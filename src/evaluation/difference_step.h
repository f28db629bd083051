// The step length of a finite difference: long enough for the change in the values to exceed their
// noise, and short enough for the truncation error to be small. A probe is one evaluation at a
// displaced point.
#pragma once

#include "linalg/vector.h"

namespace weir {

enum class Formula {
  forward,       // one probe
  backward,      // one probe on the other side, to estimate the error of `forward`
  second_order,  // two probes: central, where there is room
  wide,          // second_order with twice the step, to estimate its error
};

inline bool has_two_probes(Formula formula) {
  return formula == Formula::second_order || formula == Formula::wide;
}

// The step for values that are exact but for rounding, relative to the variable's size.
double relative_step(Formula formula);

// Sums of absolute values over the functions that depend on one variable, each weighted as in the
// Lagrangian.
struct ColumnSums {
  double noise = 0;
  double value = 0;
  double slope = 0;
  double curvature = 0;  // 0 if it is not known
};

// The step for noisy values, for a variable with the value x and the typical size `unit`.
double noisy_step(Formula formula, ColumnSums sums, double x, double unit);

}  // namespace weir
