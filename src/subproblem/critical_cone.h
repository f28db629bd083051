// Where second-order conditions are tested at a stationary point: along the directions that keep
// each strongly active constraint, and cross no weakly active one. A constraint is strongly active
// if its multiplier balances part of the gradient, and weakly active if it is only on its bound.
#pragma once

#include <vector>

#include "evaluation/iterate.h"

namespace weir {

struct CriticalCone {
  explicit CriticalCone(const ScaledProblem& problem)
      : sizes(problem.n()), curvature_errors(problem.n()), is_held(problem.size()) {}

  // For the Lagrangian objective_weight * f + y'c + z'x.
  void find(const ScaledProblem& problem, const Point& point, View multipliers,
            double objective_weight);
  // Adds the part of the errors that the Hessian's own entries account for.
  // A search that finds only negative curvature must take them as `exact`: on a fine grid, that
  // curvature is tiny beside the entries.
  enum class Entries { rough, exact };
  void add_errors_of(const SparseMatrix& hessian, Entries entries);
  // The second derivative along a direction that may be no more than error.
  double curvature_error(View direction) const;
  // The largest entry of a direction, relative to the sizes.
  double norm(View direction) const;

  Vector sizes;  // max(1, |x_j|)
  // A diagonal matrix of the errors in the Hessian. They come from the point and the multipliers,
  // and so are a share of each variable's own terms: a steep variable hides nothing in the others.
  Vector curvature_errors;
  std::vector<bool> is_held;  // stacked: the equalities and the strongly active constraints
};

// A direction in the cone, whose norm is 1.
struct CriticalDirection {
  View step = {};        // empty if there is none
  double curvature = 0;  // along it; negative, or too small to be relied on
};

}  // namespace weir
