#include "subproblem/composite.h"

namespace weir {

CompositeStep::CompositeStep(int n, int m, Limits& limits)
    : step(n),
      limits_(limits),
      factors_(n, limits),
      normal_qp_(n, limits),
      tangential_qp_(n, limits),
      slopes_(n),
      work_(n) {
  independent_.reserve(m);
}

void CompositeStep::move_to(const Linearization& model, Span multipliers) {
  model_ = &model;
  normal_qp_ready_ = false;
  factors_.reset_diagonal(model.weights);
  independent_.clear();
  for (int k = model.n; k < model.size() && factors_.free() > 0; ++k) {
    if (factors_.stage(model.normal(k)) == 0) continue;
    factors_.add_staged();
    independent_.push_back(k);
  }
  const Span coefficients = Span(work_).first(independent_.size());
  factors_.coefficients(model.gradient, coefficients);
  fill(multipliers, 0);
  for (size_t position = 0; position < independent_.size(); ++position)
    multipliers[independent_[position]] = -coefficients[position];
}

bool CompositeStep::project(const Matrix& hessian) {
  tangential_qp_.matrix.reshape(factors_.free(), factors_.free());
  for (int j = 0; j < factors_.free(); ++j) {
    limits_.checkpoint(2.0 * hessian.rows() * (hessian.columns() + j));
    hessian.multiply(factors_.null_column(j), work_);
    for (int i = 0; i <= j; ++i)
      tangential_qp_.matrix(i, j) = tangential_qp_.matrix(j, i) =
          dot(factors_.null_column(i), work_);
  }
  return tangential_qp_.decompose();
}

double CompositeStep::relative_norm(View vector) const {
  double sum = 0;
  for (int j = 0; j < model_->n; ++j) sum += std::pow(vector[j] / model_->weights[j], 2);
  return std::sqrt(sum);
}

// Newton's step comes from the factors, which do not square the condition number. Only if it is too
// long, or leaves a residual in a dependent row, is (5) solved through J'J.
void CompositeStep::compute_normal(double radius) {
  // The rows count as consistent if the residual is within this share of their violation.
  constexpr double consistency_tolerance = 1e-6;
  const Linearization& model = *model_;
  const Span targets = Span(work_).first(independent_.size());
  for (size_t position = 0; position < independent_.size(); ++position)
    targets[position] = model.lower[independent_[position]];
  fill(step, 0);
  factors_.add_range_step(targets, step);
  double residual = 0;
  for (int k = model.n; k < model.size(); ++k)
    residual =
        std::max(residual, std::abs(model.normal(k).dot(step) - model.lower[k]) - model.noise[k]);
  if (relative_norm(step) <= radius &&
      residual <= consistency_tolerance * max_norm(View(model.lower).subspan(model.n)))
    return;

  fill(slopes_, 0);
  Matrix& gram = normal_qp_.matrix;
  if (!normal_qp_ready_) fill(gram.entries(), 0);
  for (int k = model.n; k < model.size(); ++k) {
    limits_.checkpoint(2.0 * model.n * (1 + (normal_qp_ready_ ? 0 : model.normal(k).size())));
    fill(work_, 0);
    model.normal(k).add_to(work_, 1);
    for (const int j : model.normal(k).columns) work_[j] *= model.weights[j];
    add_scaled(slopes_, -model.lower[k], work_);
    for (const int j : model.normal(k).columns) {
      if (!normal_qp_ready_) add_scaled(gram.column(j), work_[j], work_);
    }
  }
  normal_qp_ready_ = normal_qp_ready_ || normal_qp_.decompose();
  fill(step, 0);
  if (normal_qp_ready_) normal_qp_.solve(slopes_, radius, step);
  for (int j = 0; j < model.n; ++j) step[j] *= model.weights[j];
}

void CompositeStep::compute(const Matrix& hessian, double radius) {
  const Linearization& model = *model_;
  compute_normal(radius);
  normal_length = relative_norm(step);
  violation_decrease = 0;
  for (int k = model.n; k < model.size(); ++k) {
    const double change = model.normal(k).dot(step);
    violation_decrease += change * (2 * model.lower[k] - change);
  }

  copy(model.gradient, work_);
  hessian.add_product(step, work_);
  const Span slopes = Span(slopes_).first(factors_.free());
  const Span tangential = Span(work_).first(factors_.free());
  factors_.project(work_, slopes);
  tangential_qp_.solve(slopes, radius, tangential);
  length = std::max(normal_length, two_norm(tangential));
  factors_.add_null_combination(tangential, 1, step);
  hessian.multiply(step, work_);
  objective_decrease = -dot(model.gradient, step) - 0.5 * dot(step, work_);
}

}  // namespace weir
