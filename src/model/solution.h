// An iterate in the caller's units, order and signs, as the getters give it.
#pragma once

#include "model/residuals.h"

namespace weir {

// The step that led to an iterate.
struct StepReport {
  std::string_view kind = "-";
  double norm = 0;
  double size = 0;
  int trials = 0;
  double penalty = 0;
  double regularization = 0;
};

struct Solution {
  void assign(const Model& model, const Point& point, View scaled_multipliers);

  Vector values;       // stacked
  Vector multipliers;  // stacked, with z = z_U - z_L
  Vector lagrangian_gradient;
  double objective = 0;
  double objective_scaling = 1;  // negative when maximizing
  KktError error;
  StepReport step;
};

}  // namespace weir
