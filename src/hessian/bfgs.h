// The BFGS approximation of the Lagrangian's Hessian, kept positive definite by Powell's damping.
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
  Matrix matrix_;
  Secant secant_;
  bool sized_ = false;
  Vector image_;  // B step
};

}  // namespace weir
