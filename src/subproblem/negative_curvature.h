// The dense search for a direction of negative curvature in the critical cone.
//
// Deciding whether one exists is NP-hard, so this is a best effort. It takes the lowest eigenvector
// of the reduced Hessian Z'HZ. While weakly active constraints block both of its signs, it adds one
// of them to the held set and tries again.
#pragma once

#include "linalg/active_factors.h"
#include "linalg/eigen.h"
#include "subproblem/critical_cone.h"
#include "subproblem/linearization.h"

namespace weir {

class NegativeCurvature {
 public:
  // The highest curvature that counts: clearly negative, zero but for rounding, or within its
  // error.
  enum class Sought { negative, singular, flat };

  NegativeCurvature(const ScaledProblem& problem, const CriticalCone& cone);

  // Finds the null space Z of the cone's held constraints. The point must outlive the search.
  void move_to(const Point& point);
  // Removes a direction from it, as if it were the normal of a constraint.
  void exclude(View normal);
  int dimension() const { return factors_.free(); }
  // Overwrites a gradient g with the step Z Z'g.
  void project(Span gradient);

  CriticalDirection find(const SparseMatrix& hessian, Sought sought);

 private:
  struct Obstacles {
    double total = 0;
    double largest = 0;
    int index = -1;
  };

  void hold(SparseRow normal);
  void project_hessian(const SparseMatrix& hessian, Sought sought);
  bool find_lowest(const SparseMatrix& hessian, Sought sought);
  Obstacles obstacles(double sign) const;

  const ScaledProblem& problem_;
  const CriticalCone& cone_;
  Linearization linear_;
  ActiveFactors factors_;
  Matrix projected_;
  SymmetricEigen eigen_;
  Vector direction_;
  Vector product_;
  std::vector<int> all_variables_;
};

}  // namespace weir
