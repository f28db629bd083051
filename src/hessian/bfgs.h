// The BFGS approximation of the remainder of the Lagrangian's Hessian, kept positive definite by
// Powell's damping.
//
// Two additions each save evaluations. Too much curvature, which BFGS is slow to unlearn, shrinks
// the whole model (Oren and Luenberger's self-scaling). Too little is added by the symmetric
// rank-one update, which is then positive.
#pragma once

#include "hessian/hessian_model.h"
#include "hessian/secant.h"

namespace weir {

class Bfgs final : public HessianModel {
 public:
  explicit Bfgs(const Model& model);

  void reset(bool warm) override;
  bool update(const Point& point, View multipliers) override;
  const Matrix& matrix() const override { return matrix_; }

 private:
  void start_from(double curvature);
  void start_from_differences(const Point& point);
  bool add_rank_one();
  void add_rank_two();

  const Model& model_;
  Matrix matrix_;
  Secant secant_;
  bool sized_ = false;
  Vector image_;   // B step
  Vector missed_;  // the change less that
};

}  // namespace weir
