// The BFGS approximation of the Lagrangian's Hessian, kept positive definite by Powell's damping.
#pragma once

#include "hessian/hessian_model.h"

namespace weir {

class Bfgs final : public HessianModel {
 public:
  explicit Bfgs(const Model& model);

  void reset() override;
  bool update(const Point& point, View multipliers) override;
  const Matrix& matrix() const override { return matrix_; }

 private:
  void add_pair();

  Matrix matrix_;
  Point previous_;
  int points_seen_ = 0;
  Vector step_;
  Vector change_;  // of the Lagrangian's gradient
  Vector image_;   // B step
};

}  // namespace weir
