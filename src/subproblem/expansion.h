// The model that a Newton step solves, as a stand-in for evaluations near a point: the constraints
// to first order, and the objective to second, with the Hessian of the Lagrangian. It is exact for
// a quadratic program.
//
// The model error is the largest error in a constraint or in the Lagrangian's gradient. It grows
// with the square of the distance from the centre, so one measurement predicts the next. It counts
// as infinite if the objective exceeds its model by more than the whole predicted change, as it may
// when the step has crossed a local maximum.
#pragma once

#include "evaluation/iterate.h"

namespace weir {

class Expansion {
 public:
  explicit Expansion(const ScaledProblem& problem);

  // Centres the expansion at an iterate, whose Hessian must stay as it is while the expansion is in
  // use. The model error is infinite if that Hessian is not exact.
  void center_at(const Iterate& iterate);
  // The same for a model of first order.
  void center_without_hessian(const Point& point);
  bool is_linear() const { return is_linear_; }
  const Point& center() const { return center_; }

  // Like Evaluator::evaluate, but fills in the derivatives too.
  bool evaluate(Point& point);
  // Like evaluate(), but x is not moved inside its bounds, and the point must already hold the
  // centre's Jacobian.
  bool extend(Point& point);
  // Measures the model error at an evaluated point. It is infinite without an exact Hessian.
  double compare(const Point& evaluated, View multipliers);

  double error() const { return error_; }
  // Whether that error was only rounding, as it is for a quadratic program.
  bool is_exact() const { return error_ < infinity && is_exact_; }
  bool has_constant_jacobian() const { return has_constant_jacobian_; }
  void forget_error() { error_ = infinity; }
  // The predicted model error at the point that was last evaluated or compared, and that point's
  // distance from the centre.
  double expected_error() const { return error_ * dot(step_, step_) / squared_distance_of_error_; }
  double distance() const { return max_norm(step_); }

 private:
  void set_step_to(const Point& point);
  double objective() const;

  const ScaledProblem& problem_;
  Point center_;
  Vector step_;
  Vector hessian_step_;
  const SparseMatrix* hessian_ = nullptr;
  double error_ = infinity;
  bool is_exact_ = false;
  bool has_constant_jacobian_ = false;
  bool is_linear_ = false;
  double squared_distance_of_error_ = 0;  // at which error_ was measured
};

}  // namespace weir
