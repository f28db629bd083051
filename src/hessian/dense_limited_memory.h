// Limited-memory BFGS written out as a matrix, for a dense QP.
#pragma once

#include "hessian/hessian_model.h"
#include "hessian/limited_memory.h"

namespace weir {

class DenseLimitedMemory final : public HessianModel {
 public:
  explicit DenseLimitedMemory(const ScaledProblem& problem)
      : source_(problem, nullptr), matrix_(problem.n(), problem.n()) {}

  void reset(bool warm) override { source_.reset(warm); }

  bool update(Iterate& iterate, View multipliers) override {
    source_.update(iterate, multipliers);
    fill(matrix_.entries(), 0);
    for (int j = 0; j < matrix_.columns(); ++j) matrix_(j, j) = source_.diagonal(j);
    for (int k = 0; k < source_.terms().columns(); ++k) {
      const View term = source_.terms().column(k);
      for (int j = 0; j < matrix_.columns(); ++j)
        add_scaled(matrix_.column(j), LimitedMemory::sign(k) * term[j], term);
    }
    return true;
  }

  const Matrix& matrix() const override { return matrix_; }

 private:
  LimitedMemory source_;
  Matrix matrix_;
};

}  // namespace weir
