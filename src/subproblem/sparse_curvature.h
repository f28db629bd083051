// The sparse search for a direction of negative curvature. With the cone's held constraints under a
// large penalty, the KKT matrix needs a primal regularization exactly if the Lagrangian has
// negative curvature on their null space. Inverse iteration with the regularized matrix then finds
// the direction. Weakly active constraints are left to the caller, who should try both signs.
#pragma once

#include "kkt/kkt_system.h"
#include "subproblem/critical_cone.h"

namespace weir {

class SparseCurvature {
 public:
  SparseCurvature(const Oracles& oracles, const CriticalCone& cone);

  // The iterate holds its exact Hessian.
  CriticalDirection find(const Iterate& point);

 private:
  bool is_convex_with(double shift);
  bool shift_just_enough(double size);

  const ScaledProblem& problem_;
  const CriticalCone& cone_;
  KktSystem system_;
  Vector diagonal_;
  Vector direction_;  // stacked
};

}  // namespace weir
