// The sparse search for negative curvature. With the strongly active constraints held by a large
// penalty, the KKT matrix needs a primal regularization exactly if the Lagrangian has negative
// curvature on their null space. Inverse iteration with the regularized matrix then finds the
// direction. Weakly active constraints are left to the caller.
#pragma once

#include "kkt/kkt_system.h"
#include "subproblem/curvature_search.h"

namespace weir {

class SparseCurvature final : public CurvatureSearch {
 public:
  explicit SparseCurvature(const Oracles& oracles);

  View find(Iterate& point, View multipliers) override;
  bool sign_is_arbitrary() const override { return true; }

 private:
  const ScaledProblem& problem_;
  KktSystem system_;
  Vector diagonal_;
  Vector direction_;  // stacked
};

}  // namespace weir
