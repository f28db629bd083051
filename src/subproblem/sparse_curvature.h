// The sparse search for negative curvature. With the strongly active constraints held by a large
// penalty, the KKT matrix needs a primal regularization exactly if the Lagrangian has negative
// curvature on their null space. Inverse iteration with the regularized matrix then finds the
// direction. Weakly active constraints are left to the caller.
#pragma once

#include "subproblem/curvature_search.h"
#include "subproblem/kkt_system.h"

namespace weir {

class SparseCurvature final : public CurvatureSearch {
 public:
  explicit SparseCurvature(Model& model);

  View find(const Point& point, View multipliers) override;
  bool sign_is_arbitrary() const override { return true; }

 private:
  Model& model_;
  KktSystem system_;
  Vector diagonal_;
  Vector direction_;  // stacked
};

}  // namespace weir
