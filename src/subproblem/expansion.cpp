#include "subproblem/expansion.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// The expansion counts as exact if the Jacobian has not changed at all, and the gradient's error is
// at most exact_change_share * |H step| + exact_gradient_share * |gradient|, in the maximum norm.
constexpr double exact_change_share = 1e-9;
constexpr double exact_gradient_share = 1e-14;
// The objective may exceed its model by this share of its value through rounding alone.
constexpr double objective_rounding_share = 1e-11;

}  // namespace

Expansion::Expansion(const ScaledProblem& problem)
    : problem_(problem),
      center_(make_point(problem)),
      step_(problem.n()),
      hessian_step_(problem.n()) {}

void Expansion::center_at(const Iterate& iterate) {
  center_ = iterate;
  hessian_ = iterate.hessian.is_exact ? &iterate.hessian.lower : nullptr;
  if (hessian_ == nullptr) return forget_error();
  is_linear_ = std::ranges::all_of(hessian_->values, [](double value) { return value == 0; });
}

void Expansion::center_without_hessian(const Point& point) {
  center_ = point;
  is_linear_ = true;
}

void Expansion::set_step_to(const Point& point) {
  for (int j = 0; j < problem_.n(); ++j) step_[j] = point.values[j] - center_.values[j];
  is_linear_ ? fill(hessian_step_, 0) : hessian_->multiply_symmetric(step_, hessian_step_);
}

bool Expansion::evaluate(Point& point) {
  const int n = problem_.n();
  for (int j = 0; j < n; ++j)
    point.values[j] = std::clamp(point.values[j], problem_.lower()[j], problem_.upper()[j]);
  point.jacobian.values = center_.jacobian.values;
  return extend(point);
}

bool Expansion::extend(Point& point) {
  const int n = problem_.n();
  set_step_to(point);
  point.objective = objective();
  for (int j = 0; j < n; ++j) point.gradient[j] = center_.gradient[j] + hessian_step_[j];
  point.violation = 0;
  for (int k = n; k < problem_.size(); ++k) {
    point.values[k] = center_.values[k] + center_.jacobian.row(k - n).dot(step_);
    point.violation += excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
  }
  return std::isfinite(point.objective + point.violation);
}

double Expansion::objective() const {
  return center_.objective + dot(center_.gradient, step_) + 0.5 * dot(hessian_step_, step_);
}

double Expansion::compare(const Point& evaluated, View multipliers) {
  if (hessian_ == nullptr) return error_ = infinity;
  const int n = problem_.n();
  set_step_to(evaluated);
  squared_distance_of_error_ = dot(step_, step_);
  error_ = 0;
  const double modelled = objective();
  double ceiling = modelled + std::abs(modelled - center_.objective) +
                   objective_rounding_share * std::abs(modelled);
  const double rounding = exact_change_share * max_norm(hessian_step_) +
                          exact_gradient_share * max_norm(center_.gradient);
  Vector& gradient_error = hessian_step_;
  for (int j = 0; j < n; ++j) gradient_error[j] += center_.gradient[j] - evaluated.gradient[j];
  has_constant_jacobian_ = evaluated.jacobian.values == center_.jacobian.values;
  is_exact_ = has_constant_jacobian_ && max_norm(gradient_error) <= rounding;
  for (int k = n; k < problem_.size(); ++k) {
    const SparseRow before = center_.jacobian.row(k - n);
    const View after = evaluated.jacobian.row(k - n).values;
    const double row_error = evaluated.values[k] - center_.values[k] - before.dot(step_);
    error_ = std::max(error_, std::abs(row_error));
    ceiling += std::abs(multipliers[k] * row_error);
    for (int e = 0; e < before.size(); ++e)
      gradient_error[before.columns[e]] += multipliers[k] * (before.values[e] - after[e]);
  }
  return error_ =
             evaluated.objective > ceiling ? infinity : std::max(error_, max_norm(gradient_error));
}

}  // namespace weir
