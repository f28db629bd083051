// The diagonal predictor matrix of Gould and Robinson 2008, (2.2) with a band width of 0: the
// absolute values of the diagonal entries of the full Hessian model.
#pragma once

#include "hessian/curvature.h"

namespace weir {

class DiagonalHessian final : public HessianModel {
 public:
  explicit DiagonalHessian(const Oracles& oracles)
      : source_(oracles), matrix_(oracles.problem.n(), oracles.problem.n()) {}

  void reset(bool warm) override { source_.reset(warm); }

  bool update(Iterate& iterate, View multipliers) override {
    const bool usable = source_.update(iterate, multipliers);
    for (int j = 0; j < matrix_.columns(); ++j) matrix_(j, j) = std::abs(source_.matrix()(j, j));
    return usable;
  }

  const Matrix& matrix() const override { return matrix_; }

 private:
  Curvature source_;
  Matrix matrix_;
};

}  // namespace weir
