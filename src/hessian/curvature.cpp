#include "hessian/curvature.h"

namespace weir {

Curvature::Curvature(const Oracles& oracles, Form form) : hessians_(oracles.hessians), form_(form) {
  const HessianPlan& plan = hessians_.plan();
  if (plan.elements.rows() > 0) {
    elements_.emplace(oracles);
    sum_ = SparseMatrix(hessians_.pattern());
  }
  if (plan.remainder != HessianPlan::Remainder::none) {
    if (form == Form::dense) {
      bfgs_ = std::make_unique<Bfgs>(oracles);
    } else {
      limited_memory_.emplace(oracles.problem, &plan);
    }
  }
  if (form == Form::dense && !is_only_bfgs())
    matrix_.reshape(oracles.problem.n(), oracles.problem.n());
}

void Curvature::reset(bool warm) {
  if (elements_) elements_->reset(warm);
  if (bfgs_) bfgs_->reset(warm);
  if (limited_memory_) limited_memory_->reset(warm);
}

bool Curvature::update(Iterate& iterate, View multipliers, double objective_weight) {
  sparse_part_ = nullptr;
  remainder_ = nullptr;
  is_identity_ =
      hessians_.has_matrix() && !hessians_.evaluate(iterate, multipliers, objective_weight);
  if (is_identity_) {
    matrix_.set_diagonal_matrix(1);
    return !hessians_.keeps_failing();
  }
  if (hessians_.has_matrix()) sparse_part_ = &iterate.hessian.lower;
  if (elements_) {
    sum_.values = iterate.hessian.lower.values;
    elements_->update(iterate);
    elements_->add_to(sum_, iterate, multipliers, objective_weight);
    sparse_part_ = &sum_;
  }
  if (bfgs_) bfgs_->update(iterate, multipliers);
  if (limited_memory_ && objective_weight != 0) {
    limited_memory_->update(iterate, multipliers);
    remainder_ = &*limited_memory_;
  }
  if (form_ == Form::dense && !is_only_bfgs()) write_dense();
  return true;
}

void Curvature::write_dense() {
  bfgs_ ? matrix_.assign(bfgs_->matrix()) : fill(matrix_.entries(), 0);
  if (sparse_part_ == nullptr) return;
  sparse_part_->for_each(
      [&](int i, int j, double value) { matrix_(j, i) = matrix_(i, j) += value; });
}

}  // namespace weir
