// Limited-memory BFGS with Powell's damping, as a sum of outer products (Gould and Robinson 2008,
// (2.3) to (2.12)):
//
//     B = D + sum_i (q_i q_i' - p_i p_i').
#pragma once

#include "hessian/secant.h"
#include "linalg/matrix.h"

namespace weir {

class LimitedMemory {
 public:
  // See Secant for the plan.
  LimitedMemory(const ScaledProblem& problem, const HessianPlan* plan);

  void reset(bool warm);
  void update(const Point& point, View multipliers);

  double diagonal(int j) const { return diagonal_ * secant_.mask(j); }
  // Column 2i is q_i, and column 2i + 1 is p_i.
  const Matrix& terms() const { return terms_; }
  static double sign(int column) { return column % 2 == 0 ? 1 : -1; }
  int most_terms() const { return 2 * steps_.columns(); }

  void multiply(View x, Span y) const { multiply(x, y, terms_.columns()); }

 private:
  void multiply(View x, Span y, int columns) const;
  void rebuild();

  Limits& limits_;
  Secant secant_;
  Matrix steps_;
  Matrix changes_;  // already damped
  int pairs_seen_ = 0;
  double diagonal_ = 1;
  Matrix terms_;
  Vector predicted_change_;  // Bs
};

}  // namespace weir
