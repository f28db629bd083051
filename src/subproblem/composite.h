// The composite step for equality constraints, (5) and (7) of Jin 2013: a normal step towards the
// linearized constraints, and a tangential one along them, each in a ball. Lengths are relative to
// max(1, |x_j|).
#pragma once

#include "linalg/active_factors.h"
#include "subproblem/ball_qp.h"
#include "subproblem/linearization.h"

namespace weir {

class CompositeStep {
 public:
  CompositeStep(int n, int m, Limits& limits);

  // Factors the constraints' normals, and stores the least-squares multipliers.
  void move_to(const Linearization& model, Span multipliers);
  // Forms and decomposes the reduced Hessian Z'HZ. Returns false if it is not finite.
  bool project(const Matrix& hessian);
  void compute(const Matrix& hessian, double radius);

  Vector step;
  double length = 0;  // the larger of the normal and tangential steps' lengths
  double normal_length = 0;
  double objective_decrease = 0;  // pred^f, (11)
  double violation_decrease = 0;  // pred^c, (9)

 private:
  void compute_normal(double radius);
  double relative_norm(View vector) const;

  Limits& limits_;
  const Linearization* model_ = nullptr;
  ActiveFactors factors_;
  std::vector<int> independent_;
  BallQp normal_qp_;
  bool normal_qp_ready_ = false;
  BallQp tangential_qp_;
  Vector slopes_;
  Vector work_;
};

}  // namespace weir
