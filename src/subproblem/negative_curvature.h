// Looks for a way down from a KKT point: a direction of negative curvature of the Lagrangian that
// keeps the strongly active constraints, and that the weakly active ones allow.
//
// Deciding whether one exists is NP-hard, so this is a best effort. It takes the lowest eigenvector
// on the null space; while weakly active constraints forbid both of its signs, it holds one of
// them.
#pragma once

#include "linalg/active_factors.h"
#include "linalg/eigen.h"
#include "subproblem/linearization.h"

namespace weir {

class NegativeCurvature {
 public:
  explicit NegativeCurvature(Model& model);

  // Evaluates the Hessian, unless the constraints leave no freedom. The direction has length 1 in
  // the norm of Linearization, and is empty if none is found.
  View find(const Point& point, View multipliers);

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

  Model& model_;
  Linearization linear_;
  ActiveFactors factors_;
  Matrix projected_;
  SymmetricEigen eigen_;
  Vector direction_;
};

}  // namespace weir
