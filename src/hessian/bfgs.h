// The BFGS approximation of the remainder of the Lagrangian's Hessian, kept positive definite by
// Powell's damping.
//
// Two additions each save evaluations. With the secant pair (s, y):
//
//   - If 0 < s'y < s'Bs, B overestimates the curvature, which BFGS is slow to correct. So all of B
//     is first scaled down (Oren and Luenberger's self-scaling), unless it has lately been too
//     small.
//   - If s'y > s'Bs, the symmetric rank-one (SR1) update keeps B positive definite, and is used
//     where it is stable.
#pragma once

#include "hessian/hessian_model.h"
#include "hessian/secant.h"
#include "hessian/second_derivatives.h"

namespace weir {

class Bfgs final : public HessianModel {
 public:
  explicit Bfgs(const Oracles& oracles);

  void reset(bool warm) override;
  bool update(Iterate& iterate, View multipliers) override;
  const Matrix& matrix() const override { return matrix_; }

 private:
  void start_from(double curvature);
  void start_from_differences(const Point& point);
  void scale_itself(double ratio);
  bool add_rank_one();
  void add_rank_two();

  const ScaledProblem& problem_;

  Matrix matrix_;
  Secant secant_;
  double shortfall_ = 0;     // the logarithm of how far B has lately been too small
  bool is_scaled_ = false;   // whether B is past its start as the identity
  Vector predicted_change_;  // Bs
  Vector secant_residual_;   // y - Bs
};

}  // namespace weir
