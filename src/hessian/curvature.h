// The Hessian of the Lagrangian, as every method gets it. It adds up the parts that the
// plan calls for (hessian/plan.h). Where an evaluation fails, the identity stands in.
#pragma once

#include <memory>
#include <optional>

#include "hessian/bfgs.h"
#include "hessian/elements.h"
#include "hessian/limited_memory.h"

namespace weir {

class Curvature final : public HessianModel {
 public:
  // The remainder is BFGS in the dense form, and limited-memory BFGS in the sparse one.
  enum class Form { dense, sparse };

  // It is valid for as long as the plan stays.
  explicit Curvature(const Oracles& oracles, Form form = Form::dense);

  void reset(bool warm) override;
  bool update(Iterate& iterate, View multipliers) override {
    return update(iterate, multipliers, 1);
  }
  // For objective_weight * f + y'c. In the sparse form, a weight of 0 leaves the remainder out.
  // Returns false if the Hessian has failed at many points in a row.
  bool update(Iterate& iterate, View multipliers, double objective_weight);

  // The dense form.
  const Matrix& matrix() const override { return is_only_bfgs() ? bfgs_->matrix() : matrix_; }

  // The sparse form is the sum of a lower triangle and the remainder, either of which may be
  // missing; or else it is the identity.
  const SparseMatrix* sparse_part() const { return sparse_part_; }
  const LimitedMemory* remainder() const { return remainder_; }
  bool is_identity() const { return is_identity_; }
  int most_terms() const { return limited_memory_ ? limited_memory_->most_terms() : 0; }

 private:
  bool is_only_bfgs() const { return bfgs_ && !hessians_.has_matrix() && !elements_; }
  void write_dense();

  SecondDerivatives& hessians_;
  Form form_;
  std::optional<Elements> elements_;
  std::unique_ptr<Bfgs> bfgs_;
  std::optional<LimitedMemory> limited_memory_;
  SparseMatrix sum_;  // of the evaluated part and the elements
  Matrix matrix_;
  const SparseMatrix* sparse_part_ = nullptr;
  const LimitedMemory* remainder_ = nullptr;
  bool is_identity_ = false;
};

}  // namespace weir
