// The model's derivatives: from the callbacks, from differences, or from the plan's source.
#include "model/model.h"

#include <cmath>
#include <utility>

namespace weir {

bool Model::refine_differences() {
  if (!has_coarse_differences()) return false;
  formula_ = Formula::second_order;
  return true;
}

bool Model::differentiate_again(Point& point) {
  return differentiate(point, formula_ == Formula::forward ? Formula::backward : Formula::wide);
}

bool Model::probe(Point& point) {
  if (uses_differences()) return evaluate_with_derivatives(point);
  return place(point) && (!problem_.is_fit() || evaluate_objective(point)) && differentiate(point);
}

bool Model::differentiate(Point& point, Formula formula) {
  const View x = caller_point(point);
  fill(point.fixed_gradient, 0);
  fill(point.fixed_jacobian.values, 0);
  if ((given_.gradient && !ask_for_gradient(x, point)) ||
      (given_.jacobian && !ask_for_jacobian(x, point)))
    return false;
  for (int j = 0; j < length(structure_.fixed); ++j) {
    const int index = structure_.fixed[j];
    if (!std::isfinite(point.fixed_gradient[j]) && problem_.lower[index] < problem_.upper[index]) {
      return fail(problem_.gradient_name(), point.fixed_gradient[j], " for ",
                  problem_.label(index).view());
    }
  }
  // A derivative by a variable that the caller has fixed need not exist.
  for (Vector* derivatives : {&point.fixed_gradient, &point.fixed_jacobian.values}) {
    for (double& value : *derivatives) value = std::isfinite(value) ? value : 0;
  }
  if (uses_differences()) {
    noise_.check(x, point);
    if (!take_differences(x, formula, !given_.gradient, point)) return false;
  }
  return (!problem_.is_fit() || form_gradient_of_fit(point)) && scale_derivatives(point);
}

bool Model::evaluate_rows(Point& point) {
  point.objective = 0;
  fill(point.gradient, 0);
  if (!place(point) || !evaluate_constraints(point)) return false;
  if (noise_.is_significant()) noise_.weigh(point, {});
  return (given_.jacobian ? ask_for_jacobian(caller_x_, point)
                          : take_differences(caller_x_, formula_, false, point)) &&
         scale_derivatives(point);
}

bool Model::ask_for_gradient(View x, Point& point) {
  const Vector* gradient = callbacks_.gradient(x);
  if (!answered(problem_.gradient_name(), gradient)) return false;
  if (problem_.is_fit()) {
    structure_.residual_jacobian.gather(*gradient, point.residual_jacobian.values);
    structure_.fixed_residual_jacobian.gather(*gradient, fixed_residual_jacobian_.values);
    fixed_residual_jacobian_.add_transposed_product(point.residuals, point.fixed_gradient);
    return true;
  }
  for (int j = 0; j < n(); ++j) point.gradient[j] = (*gradient)[structure_.free[j]];
  for (int j = 0; j < length(structure_.fixed); ++j)
    point.fixed_gradient[j] = (*gradient)[structure_.fixed[j]];
  return true;
}

bool Model::ask_for_jacobian(View x, Point& point) {
  const Vector* jacobian = linear_.constant_jacobian();
  if (jacobian == nullptr) {
    jacobian = callbacks_.jacobian(x);
    if (!answered("Jacobian", jacobian)) return false;
    linear_.check_jacobian(*jacobian);
  }
  structure_.jacobian.gather(*jacobian, point.jacobian.values);
  structure_.fixed_jacobian.gather(*jacobian, point.fixed_jacobian.values);
  return true;
}

// With differences there is no presolve, so the rows are the caller's. The first differences of
// noisy values are of second order, since the curvature that they show sets later step lengths.
bool Model::take_differences(View x, Formula formula, bool of_objective, Point& point) {
  for (int i = 0; i < m(); ++i) caller_rows_[i] = point.values[n() + i] / scaling_.factors[n() + i];
  const double objective = point.objective / scaling_.objective;
  const Differences::Origin origin{x, problem_.is_fit() ? point.residuals : View(&objective, 1),
                                   caller_rows_, units_,
                                   noise_.is_significant() ? &noise_ : nullptr};
  if (noise_.is_significant() && !std::exchange(has_noisy_differences_, true))
    formula = Formula::second_order;
  Differences& differences = differences_.value();
  if (!differences.estimate(origin, formula, of_objective, !given_.jacobian)) {
    begin_failure() << "the " << problem_.objective_name()
                    << " or constraints callback failed in the finite differences for "
                    << problem_.label(differences.failed_variable()).view();
    return false;
  }
  if (of_objective) {
    (problem_.is_fit() ? point.residual_jacobian.values : point.gradient) =
        differences.objective_slopes();
  }
  if (!given_.jacobian) point.jacobian.values = differences.constraint_slopes();
  // A sweep without the objective cannot serve a later request for the gradient.
  if (!given_.gradient && !of_objective) differences.forget();
  return true;
}

// Forms the gradient J'r in the caller's units, for scale_derivatives() to scale. The residual
// Jacobian and gradient_terms are scaled here.
bool Model::form_gradient_of_fit(Point& point) {
  const Pattern& pattern = structure_.residual_jacobian.pattern;
  Vector& values = point.residual_jacobian.values;
  if (const int k = first_not_finite(values); k >= 0) {
    return fail(problem_.gradient_name(), values[k], " for residual ",
                pattern.row_of(k) + options().index_base, " and ",
                problem_.label(caller_index(pattern.columns[k])).view());
  }
  fill(point.gradient, 0);
  fill(point.gradient_terms, 0);
  double* entry = values.data();
  point.residual_jacobian.for_each([&](int i, int j, double value) {
    point.gradient[j] += value * point.residuals[i];
    point.gradient_terms[j] += std::abs(value * point.residuals[i]);
    *entry++ *= units_[j];
  });
  for (int j = 0; j < n(); ++j) point.gradient_terms[j] *= scaling_.objective * units_[j];
  return true;
}

bool Model::scale_derivatives(Point& point) {
  ++revision_;
  for (int j = 0; j < n(); ++j) point.gradient[j] *= scaling_.objective * units_[j];
  if (const int j = first_not_finite(point.gradient); j >= 0) {
    return fail(problem_.gradient_name(), point.gradient[j], " for ",
                problem_.label(caller_index(j)).view());
  }

  const Pattern& pattern = structure_.jacobian.pattern;
  Vector& values = point.jacobian.values;
  for (int i = 0; i < m(); ++i) {
    const double factor = scaling_.factors[n() + i];
    if (factor == 1 && !has_scaled_variables_) continue;
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      values[k] *= factor * units_[pattern.columns[k]];
  }
  const int k = first_not_finite(values);
  return k < 0 || fail("Jacobian", values[k], " for ",
                       problem_.label(caller_index(n() + pattern.row_of(k))).view(), " and ",
                       problem_.label(caller_index(pattern.columns[k])).view());
}

bool Model::is_rough_nearby(Point point) {
  noise_.move_aside(point);
  if (!evaluate(point) || !differentiate(point)) return true;
  return noise_.recurs_at(caller_x_, point);
}

bool Model::measure_noise(Point& point) {
  const bool has_given_slopes = given_.gradient || (given_.jacobian && m() > 0);
  if (keeps_linear_rows_ || !evaluate(point) || (has_given_slopes && !differentiate(point)))
    return false;
  const bool is_first_evidence = !noise_.is_significant();
  if (!noise_.measure(caller_x_, point)) return false;
  if (is_first_evidence && !uses_differences() && !is_rough_nearby(point)) {
    noise_.begin_solve();
    return false;
  }
  if (differences_) {
    differences_->forget();
    differences_->forget_curvatures();
    has_noisy_differences_ = false;
  }
  return true;
}

double Model::slope_noise(int j) const {
  return uses_differences() && differences_ ? differences_->slope_noise(j) * units_[j] : 0;
}

double Model::differenced_curvature(int j) const {
  if (!uses_differences() || !differences_) return 0;
  return differences_->curvature(j) * units_[j] * units_[j];
}

void Model::adopt(HessianPlan plan, std::unique_ptr<HessianSource> source) {
  plan_ = std::move(plan);
  hessian_source_ = std::move(source);
  hessian_ =
      SparseMatrix(plan_.pattern.starts.empty() ? structure_.hessian.pattern : plan_.pattern);
  hessian_failures_ = 0;
  has_adopted_plan_ = true;
  ++plan_revision_;
  ++hessian_revision_;
  ++revision_;
}

bool Model::evaluate_hessian(const Point& point, View multipliers, double objective_weight) {
  if (!all_finite(multipliers.subspan(n()))) return false;
  ++revision_;
  ++hessian_revision_;
  ++hessian_failures_;
  if (hessian_source_) {
    fill(hessian_.values, 0);
    if (!hessian_source_->add_to(hessian_, point, multipliers, objective_weight)) return false;
  } else if (!ask_for_hessian(point, multipliers, objective_weight)) {
    return false;
  }
  if (const int k = first_not_finite(hessian_.values); k >= 0) {
    const double value = hessian_.values[k];
    const Pattern& pattern = *hessian_.pattern;
    fill(hessian_.values, 0);
    return fail(hessian_source_ ? problem_.gradient_name() : "Hessian", value, " for ",
                problem_.label(caller_index(pattern.row_of(k))).view(), " and ",
                problem_.label(caller_index(pattern.columns[k])).view());
  }
  hessian_failures_ = 0;
  return true;
}

bool Model::ask_for_hessian(const Point& point, View multipliers, double objective_weight) {
  fill(caller_rows_, 0);
  for (int i = 0; i < m(); ++i)
    caller_rows_[structure_.rows[i]] = scaling_.factors[n() + i] * multipliers[n() + i];
  if (!all_finite(caller_rows_)) return false;
  const View x = caller_point(point);
  const double objective_factor = objective_weight * scaling_.objective;
  const Vector* constant = constant_hessian_.values_at(x, structure_.hessian_positions());
  const Vector* hessian =
      constant != nullptr ? constant : callbacks_.hessian(x, objective_factor, caller_rows_);
  if (!answered("Hessian", hessian)) return false;

  structure_.hessian.gather(*hessian, hessian_.values);
  if (constant != nullptr) scale(hessian_.values, objective_factor);
  const Pattern& pattern = structure_.hessian.pattern;
  for (int i = 0; i < n() && has_scaled_variables_; ++i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      hessian_.values[k] *= units_[i] * units_[pattern.columns[k]];
  }
  return true;
}

}  // namespace weir
