// The problem as a solver sees it: the file's own, or the one that a variation makes of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/units.h"
#include "bench/variation.h"
#include "nl/model.h"

namespace weir::bench {

class PosedProblem {
 public:
  // The model must outlive this. The name and the seed select the random draws.
  PosedProblem(nl::Model& model, Variation variation, const std::string& name, int seed);

  // In the solver's units, as are the arguments and results of the five functions.
  const nl::Shape& shape() const { return shape_; }

  // As in nl::Model. Under rounded_values the three derivatives fail, and write nothing.
  bool objective(const double* x, double* value);
  bool constraints(const double* x, double* values);
  bool gradient(const double* x, double* values);
  bool jacobian(const double* x, double* values);
  bool hessian(const double* x, double objective_factor, const double* multipliers, double* values);

  void forget_point() { model_.forget_point(); }

  // Assesses the solver's answer in the file's units, with exact values and derivatives.
  Assessment assess(const Answer& answer);

 private:
  const double* file_point(const double* x);

  nl::Model& model_;
  nl::Shape shape_;
  std::optional<Units> units_;
  bool is_rounded_;
  // The solver's x and multipliers, as the model takes them.
  std::vector<double> point_;
  std::vector<double> multipliers_;
};

}  // namespace weir::bench
