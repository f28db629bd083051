// Improves a sparse predictor, which was found with B, on its own working set with H itself:
// projected conjugate gradients, with the predictor's factors as the preconditioner.
//
// The steps end at the first bound that they meet, and before a direction along which H has much
// less curvature than B. Following that to the box would move every variable by the radius, which
// in many dimensions is far beyond where the model holds.
#pragma once

#include "subproblem/convexified_kkt.h"

namespace weir {

class SparseAccelerator {
 public:
  SparseAccelerator(ConvexifiedKkt& kkt, int size, Limits& limits);

  // `solution` is the predictor, whose working set has been factored.
  void improve(const Linearization& model, QpSolution& solution);
  // Gives the members the multipliers that best balance the gradient, if those are smaller. They
  // lack the terms B s of the step towards the rows, which can be huge.
  void prefer_first_order_multipliers(const Linearization& model, QpSolution& solution);

 private:
  void precondition(const QpSolution& solution);
  double room(const Linearization& model, const QpSolution& solution) const;
  void balance_gradient(const Linearization& model, QpSolution& solution);

  ConvexifiedKkt& kkt_;
  Limits& limits_;
  Vector gradient_;  // of the Lagrangian
  Vector direction_;
  Vector product_;
  Vector preconditioned_;  // stacked: a descent direction, and a change of the rows' multipliers
};

}  // namespace weir
