// The search of negative_curvature.h for large problems. The KKT matrix, with the strongly active
// constraints held, needs a regularization exactly if the Lagrangian curves down along them;
// inverse iteration with it then finds the direction. Weakly active constraints are left to the
// caller.
#pragma once

#include "subproblem/kkt_system.h"

namespace weir {

class SparseCurvature {
 public:
  explicit SparseCurvature(Model& model);

  // The direction's largest entry is 1. It is empty if none is found.
  View find(const Point& point, View multipliers);

 private:
  Model& model_;
  KktSystem system_;
  Vector diagonal_;
  Vector direction_;  // stacked
};

}  // namespace weir
