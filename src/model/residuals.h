// The three KKT residuals, as weir.h defines them, in the caller's units and in the scaled ones.
#pragma once

#include "model/model.h"

namespace weir {

struct Residuals {
  double feasibility = 0;
  double stationarity = 0;
  double complementarity = 0;

  double largest() const { return std::max({feasibility, stationarity, complementarity}); }
};

struct KktError {
  Residuals caller;
  Residuals scaled;

  double largest() const { return std::max(caller.largest(), scaled.largest()); }
  double feasibility() const { return std::max(caller.feasibility, scaled.feasibility); }
};

class ResidualMeter {
 public:
  // The most that rounding may excuse of the stationarity residual.
  static constexpr double largest_allowance = 1e-3;

  explicit ResidualMeter(const Model& model);

  // Stationarity's allowance for rounding has its term |H||x| only if a Hessian is given.
  KktError measure(const Point& point, View multipliers, const SparseMatrix* hessian = nullptr);
  // The most that rounding in the functions' values can hide from a central difference, as a share
  // of the gradient's size. A huge constant in f makes every difference zero.
  double difference_noise(const Point& point, View multipliers) const;

 private:
  void measure_dual_errors(const Point& point, View multipliers, const SparseMatrix* hessian);
  Residuals in_callers_units(const Point& point, View multipliers) const;
  Residuals in_scaled_units(const Point& point, View multipliers) const;

  const Model& model_;
  Vector dual_error_;
  Vector rounding_scale_;
};

}  // namespace weir
