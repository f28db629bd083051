// The model that a Newton step solves, as a stand-in for evaluations near a point: the constraints
// to first order, and the objective to second, with the Hessian of the Lagrangian. It is exact for
// a quadratic program.
//
// Its miss is the largest error in a constraint or in the Lagrangian's gradient. One that has been
// measured predicts the next, since it grows with the square of the distance. It is infinite if the
// objective is higher than modelled by more than its whole modelled change, as beyond a hill.
#pragma once

#include "model/model.h"

namespace weir {

class Expansion {
 public:
  explicit Expansion(const Model& model);

  // Takes the model's latest Hessian as this point's. The miss is infinite if that is not exact, or
  // once the model has another.
  void center_at(const Point& point);
  // The same for a model of first order.
  void center_without_hessian(const Point& point);
  bool is_linear() const { return is_linear_; }
  const Point& center() const { return center_; }

  // Like Model::evaluate, but fills in the derivatives too.
  bool evaluate(Point& point);
  // The same for a point that has the centre's Jacobian, wherever it lies.
  bool extend(Point& point);
  // Measures the miss at an evaluated point. It is infinite without an exact Hessian.
  double compare(const Point& evaluated, View multipliers);

  double error() const { return error_; }
  // Whether that miss was only rounding, as it is for a quadratic program.
  bool is_exact() const { return error_ < infinity && is_exact_; }
  bool has_constant_jacobian() const { return has_constant_jacobian_; }
  void forget_error() { error_ = infinity; }
  // These two are of the point that was last evaluated or compared.
  double expected_error() const { return error_ * dot(step_, step_) / squared_distance_of_error_; }
  double distance() const { return max_norm(step_); }

 private:
  void reach(const Point& point);
  double objective() const;

  const Model& model_;
  Point center_;
  Vector step_;
  Vector image_;  // H step
  long hessian_revision_ = 0;
  double error_ = infinity;
  bool is_exact_ = false;
  bool has_constant_jacobian_ = false;
  bool is_linear_ = false;
  double squared_distance_of_error_ = 0;
};

}  // namespace weir
