// The three KKT residuals, measured twice.
//
// In the caller's units they are as weir.h defines them. That definition compares some quantities
// with 1, so in small units any point would pass it. The relative residuals therefore divide each
// quantity by a size of the same unit, from sizes.h.
#pragma once

#include "model/solution.h"
#include "verdict/sizes.h"

namespace weir {

class ResidualMeter {
 public:
  // The terms and the sizes are kept up to date by their owner, but for the curvature.
  ResidualMeter(const Model& model, const Terms& terms, Sizes& sizes);

  // Where the caller's residuals are large, only feasibility is measured twice.
  KktError measure(const Point& point, View multipliers);

  // The rest are of the point that was measured last.

  // The size of a row's terms or of a variable, by stacked index.
  double size(const Point& point, int k) const;
  // The most that rounding in the functions' values can put into entry j of a central difference.
  double difference_error(const Point& point, int j) const;
  // The same for all entries, as a stationarity residual. A huge constant in f makes every
  // difference zero.
  double hidden_by_differences(const Point& point) const;

 private:
  void measure_differenced_values(const Point& point, View multipliers);
  double dual_error(int j) const;
  double violation(const Point& point, int k) const;
  double distance_to_own_bound(const Point& point, int k, double multiplier) const;
  double share_of_forces(const Point& point, int k, double multiplier) const;

  void set_callers_force_sizes(const Point& point);
  double callers_stationarity(bool with_curvature) const;
  double callers_size(const Point& point, int k) const;
  double callers_complementarity(const Point& point, View multipliers) const;
  bool meets_absolute_tolerances(const Point& point, View multipliers) const;

  double earlier_size(const Point& point, int k) const;
  void measure_feasibility(const Point& point, KktError& error) const;
  double force_size(const Point& point, int j) const;
  void measure_relative_stationarity(const Point& point, KktError& error);
  double relative_complementarity(const Point& point, View multipliers) const;

  const Model& model_;
  const Terms& terms_;
  Sizes& sizes_;
  Vector force_sizes_;  // what each entry of the Lagrangian's gradient is divided by
  double differenced_values_ = 0;
};

}  // namespace weir
