// Serves the option hessian_constant: the objective's Hessian is asked for once in a solve.
//
// The option says that the problem is a quadratic program. At each later point the Jacobian must
// equal the first one, and the gradient must have changed as the Hessian predicts. Once either test
// fails, the Hessian is evaluated at every point.
#pragma once

#include "evaluation/callbacks.h"
#include "problem/linear_rows.h"

namespace weir {

class ConstantHessian {
 public:
  ConstantHessian(const Problem& problem, Callbacks& callbacks, const LinearRows& linear)
      : problem_(problem), callbacks_(callbacks), linear_(linear) {}

  void begin_solve();
  // The values of the objective's Hessian, in the order of these positions; or nullptr if the
  // Hessian at x must be evaluated.
  const Vector* values_at(View x, const Triplets& positions);
  bool is_refuted() const { return state_ == State::refuted; }

 private:
  enum class State { off, unread, assumed, refuted };

  bool read(View x, View gradient, View jacobian);
  bool predicts_gradient(View x, View gradient, const Triplets& positions);

  const Problem& problem_;
  Callbacks& callbacks_;
  const LinearRows& linear_;
  State state_ = State::off;
  Vector x_;  // where the Hessian was read, with the derivatives there
  Vector gradient_;
  Vector jacobian_;
  Vector values_;
  Vector errors_;  // of the predicted gradient
  Vector terms_;   // the sum of the absolute terms of each error
};

}  // namespace weir
