// The strictly convex QP of working_set.h, hard or elastic, by Goldfarb and Idnani's dual method.
//
// Each iterate minimizes over its active set with multipliers in range. An index whose value does
// not fit its place then has its multiplier moved, until the value fits, or until that multiplier
// or another reaches the end of its range.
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
  struct Misfit {
    int index = -1;
    double distance = 0;  // value - bound
  };

  void minimize_over_members();
  bool release_members_out_of_range();
  Misfit worst_misfit() const;
  bool fit(Misfit misfit);

  Limits& limits_;
  const Linearization* model_ = nullptr;
  QpSolution* solution_ = nullptr;
  WorkingSet set_;
  Vector gradient_;
  Vector work_;
  int changes_left_ = 0;
};

}  // namespace weir
