#include "hessian/curvature.h"

namespace weir {

Curvature::Curvature(Model& model, Form form) : model_(model), form_(form) {
  const HessianPlan& plan = model.hessian_plan();
  if (plan.elements.rows() > 0) {
    elements_.emplace(model);
    sum_ = model.hessian();
  }
  if (plan.remainder != HessianPlan::Remainder::none) {
    if (form == Form::dense) {
      bfgs_ = std::make_unique<Bfgs>(model);
    } else {
      limited_memory_.emplace(model, Secant::Scope::remainder);
    }
  }
  if (form == Form::dense && !is_only_bfgs()) matrix_.reshape(model.n(), model.n());
}

void Curvature::reset(bool warm) {
  if (elements_) elements_->reset(warm);
  if (bfgs_) bfgs_->reset(warm);
  if (limited_memory_) limited_memory_->reset(warm);
}

bool Curvature::update(const Point& point, View multipliers, double objective_weight) {
  sparse_part_ = nullptr;
  remainder_ = nullptr;
  is_identity_ =
      model_.has_hessian_matrix() && !model_.evaluate_hessian(point, multipliers, objective_weight);
  if (is_identity_) {
    matrix_.set_diagonal_matrix(1);
    return !model_.hessian_keeps_failing();
  }
  if (model_.has_hessian_matrix()) sparse_part_ = &model_.hessian();
  if (elements_) {
    sum_.values = model_.hessian().values;
    elements_->update(point);
    elements_->add_to(sum_, point, multipliers, objective_weight);
    sparse_part_ = &sum_;
  }
  if (bfgs_) bfgs_->update(point, multipliers);
  if (limited_memory_ && objective_weight != 0) {
    limited_memory_->update(point, multipliers);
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
