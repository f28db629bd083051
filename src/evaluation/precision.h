// How precise the evaluations at an iterate are. The numbers are in the scaled units.
#pragma once

namespace weir {

struct Precision {
  bool is_noisy = false;  // whether the functions have more noise than rounding
  // Whether noise or rounding in the values may be what limits the accuracy.
  bool may_limit_accuracy = false;
  bool has_coarse_differences = false;  // forward ones, which central ones could replace
  // Standard deviations of the values.
  double of_objective = 0;
  double of_lagrangian = 0;
  double allowance = 0;  // by how much a trial's objective may seem worse than it is
  // The error of the Lagrangian's given gradient, for a move of each variable by its size.
  double derivative_error = 0;
};

}  // namespace weir
