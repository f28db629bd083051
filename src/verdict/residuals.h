// The three KKT residuals, measured twice.
//
// In the caller's units they are as weir.h defines them. That definition compares some quantities
// with 1, so in small units any point would pass it. The relative residuals therefore divide each
// quantity by a size of the same unit, from sizes.h.
#pragma once

#include "evaluation/precision.h"
#include "verdict/sizes.h"
#include "verdict/solution.h"

namespace weir {

class ResidualMeter {
 public:
  // The owner keeps the terms and the sizes up to date, except the curvature, which measure()
  // updates when it needs it.
  ResidualMeter(const ScaledProblem& problem, const Terms& terms, Sizes& sizes);

  // Far from a solution, the relative stationarity and complementarity are not computed, and stay
  // 0.
  KktError measure(const Iterate& point, View multipliers, const Precision& precision);

  // The rest are of the point that was measured last.

  // The size of a row's terms or of a variable, by stacked index.
  double size(const Point& point, int k) const;
  // The most that rounding in the functions' values can put into entry j of a central difference.
  double difference_error(const Point& point, int j) const;
  // The largest stationarity residual that the differences' rounding and noise could hide. A huge
  // constant in f, for one, makes every difference zero.
  double hidden_by_differences(const Point& point) const;

 private:
  void measure_differenced_values(const Point& point, View multipliers);
  double dual_error(int j) const;
  double violation(const Point& point, int k) const;
  double distance_to_own_bound(const Point& point, int k, double multiplier) const;
  double share_of_gradient(const Point& point, int k, double multiplier) const;

  void set_callers_entry_sizes(const Point& point);
  double callers_stationarity(bool with_curvature) const;
  double callers_size(const Point& point, int k) const;
  double callers_complementarity(const Point& point, View multipliers) const;
  bool meets_absolute_tolerances(const Point& point, View multipliers) const;

  double earlier_size(const Point& point, int k) const;
  void measure_feasibility(const Point& point, KktError& error) const;
  double first_order_size(const Point& point, int j) const;
  void measure_relative_stationarity(const Point& point, KktError& error);
  double relative_complementarity(const Point& point, View multipliers) const;

  const ScaledProblem& problem_;
  const Terms& terms_;
  Sizes& sizes_;
  Vector entry_sizes_;             // what each entry of the Lagrangian's gradient is divided by
  double differenced_values_ = 0;  // the largest of |f| and |y_i c_i| that is differenced
};

}  // namespace weir
