// The dense search for negative curvature. Its direction is one that the weakly active constraints
// allow too.
//
// Deciding whether one exists is NP-hard, so this is a best effort. It takes the lowest eigenvector
// of the reduced Hessian. While weakly active constraints block both of its signs, it adds one of
// them to the active set ("holds" it) and tries again.
#pragma once

#include "linalg/active_factors.h"
#include "linalg/eigen.h"
#include "subproblem/curvature_search.h"
#include "subproblem/linearization.h"

namespace weir {

class NegativeCurvature final : public CurvatureSearch {
 public:
  explicit NegativeCurvature(const Oracles& oracles);

  // Evaluates the Hessian, unless the constraints leave no freedom.
  View find(Iterate& point, View multipliers) override;
  bool sign_is_arbitrary() const override { return false; }

 private:
  struct Obstacles {
    double total = 0;
    double largest = 0;
    int index = -1;
  };

  void hold(int k);
  double project_hessian();
  bool lowest_eigenvector(double threshold);
  Obstacles obstacles(double sign) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  const SparseMatrix* hessian_ = nullptr;
  Linearization linear_;
  ActiveFactors factors_;
  Matrix projected_;
  SymmetricEigen eigen_;
  Vector direction_;
};

}  // namespace weir
