// The trust-region step of a fit without constraints: minimize a model of |r(x + s)|^2 / 2 subject
// to |D s| <= radius and to the bounds. D holds the largest norm that each column of J has had,
// which makes the step independent of the variables' units (More, 1978).
//
// The Gauss-Newton model |r + J s|^2 / 2 is solved through J = QR and the singular values of R, so
// J'J is never formed. A variable that reaches a bound is held there, and the rest solved again.
#pragma once

#include "linalg/least_squares.h"
#include "subproblem/ball_qp.h"
#include "subproblem/linearization.h"

namespace weir {

class FitStep {
 public:
  explicit FitStep(const Oracles& oracles);

  // Forgets D.
  void reset() {
    fill(norms_, 0);
    fill(peaks_, 0);
  }
  // The point must outlive the steps from it.
  void move_to(const Point& point);

  // With a Hessian, the model is g's + s'Hs / 2 instead.
  void compute(double radius, const Matrix* hessian);
  View step() const { return step_; }
  // Whether the latest Gauss-Newton step was shortened by the radius, or is rank deficient.
  bool is_damped() const;
  // Removes the floors that move_to() puts on D, until it is called again.
  void drop_scale_floors();
  // |D s|
  double norm(View step) const;
  // The predicted decrease of the objective: by the Gauss-Newton model if `hessian` is null.
  double decrease(View step, const Matrix* hessian);

  // A second-order correction of a Gauss-Newton step that led to `trial`: it bends the step to make
  // up for the residuals' curvature, as geodesic acceleration does (Transtrum and Sethna, 2012).
  // Returns the objective that it expects; infinity if it is too long to be trusted.
  double correct(const Point& trial);
  View corrected_step() const { return corrected_; }

 private:
  void solve_gauss_newton(double radius);
  void solve_with(const Matrix& hessian, double radius);
  double damped_length(double damping);
  bool advance_to_goal();
  void multiply_triangle(View step);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const Point* point_ = nullptr;
  Linearization linear_;
  TriangularFactor factor_;  // of [J r]
  const Matrix* triangle_ = nullptr;
  Vector norms_;   // the largest norm of each column of J so far
  Vector peaks_;   // the largest |x_j| so far
  Vector scales_;  // D
  std::vector<int> free_;
  Vector step_;
  Vector goal_;  // D s, for the free variables
  Vector corrected_;
  Vector image_;
  Vector linearization_errors_;  // r(x + s) - r(x) - J s

  // Of R / D on the free variables: U times the singular values, V, and the squared values.
  Matrix left_;
  Matrix right_;
  Vector squares_;
  Vector slopes_;
  Vector components_;
  double damping_ = 0;
  BallQp ball_;
};

}  // namespace weir
