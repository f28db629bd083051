// The strictly convex QP of working_set.h, hard or elastic, by Goldfarb and Idnani's dual method.
//
// Each iterate minimizes over its active set, with multipliers in their ranges. It then takes the
// inactive index whose value is furthest outside the range of its place, and moves that multiplier
// until the value reaches its bound, or until this or another multiplier reaches an end of its
// range.
#pragma once

#include "subproblem/working_set.h"

namespace weir {

class ConvexQp {
 public:
  ConvexQp(int n, Limits& limits);

  // The Hessian B is given as Q with Q'BQ = I. Starts from the places in `solution`. Returns false
  // if hard rows cannot be met, or if rounding keeps the method from ending.
  bool solve(const Linearization& model, const Matrix& inverse_root, double penalty,
             QpSolution& solution);

 private:
  struct Violation {
    int index = -1;
    double distance = 0;  // value - bound
  };

  void make_dual_feasible();
  void minimize_over_members();
  bool release_members_out_of_range();
  Violation worst_violation() const;
  bool excuse_as_rounding(int k, double distance, View coefficients);
  bool remove_violation(Violation violation);

  Limits& limits_;
  const Linearization* model_ = nullptr;
  QpSolution* solution_ = nullptr;
  WorkingSet set_;
  Vector gradient_;
  Vector work_;
  int changes_left_ = 0;
  // Violations up to this, over their normal's largest entry, have proved to be rounding errors.
  double excused_distance_ = 0;
};

}  // namespace weir
