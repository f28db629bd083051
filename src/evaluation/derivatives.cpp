// The evaluator's derivatives: from the callbacks, or from finite differences.
#include "evaluation/evaluator.h"

#include <cmath>
#include <utility>

namespace weir {

bool Evaluator::refine_differences() {
  if (!has_coarse_differences()) return false;
  formula_ = Formula::second_order;
  return true;
}

bool Evaluator::differentiate_again(Point& point) {
  return differentiate(point, formula_ == Formula::forward ? Formula::backward : Formula::wide);
}

bool Evaluator::probe(Point& point) {
  if (problem_.uses_differences()) return evaluate_with_derivatives(point);
  return place(point) &&
         (!stated_.is_fit() || take_objective(callbacks_.objective(caller_x_), point)) &&
         differentiate(point);
}

bool Evaluator::differentiate(Point& point, Formula formula) {
  const View x = caller_point(point);
  fill(point.fixed_gradient, 0);
  fill(point.fixed_jacobian.values, 0);
  if (!ask_for_derivatives(x, true, point)) return false;
  for (int j = 0; j < length(structure_.fixed); ++j) {
    const int index = structure_.fixed[j];
    if (!std::isfinite(point.fixed_gradient[j]) && stated_.lower[index] < stated_.upper[index]) {
      return fail(stated_.gradient_name(), point.fixed_gradient[j], " for ",
                  stated_.label(index).view());
    }
  }
  // A derivative by a variable that the caller has fixed need not exist.
  for (Vector* derivatives : {&point.fixed_gradient, &point.fixed_jacobian.values}) {
    for (double& value : *derivatives) value = std::isfinite(value) ? value : 0;
  }
  if (problem_.uses_differences()) {
    noise_.check(x, point);
    if (!take_differences(x, formula, !problem_.has_gradient(), point)) return false;
  }
  return (!stated_.is_fit() || form_gradient_of_fit(point)) && scale_derivatives(point);
}

bool Evaluator::evaluate_rows(Point& point) {
  point.objective = 0;
  fill(point.gradient, 0);
  if (!place(point) || !take_constraints(callbacks_.constraints(caller_x_), point)) return false;
  if (noise_.is_significant()) noise_.weigh(point, {});
  return (problem_.has_jacobian() ? ask_for_derivatives(caller_x_, false, point)
                                  : take_differences(caller_x_, formula_, false, point)) &&
         scale_derivatives(point);
}

// Takes those that callbacks give. A Jacobian that cannot change is not asked for again.
bool Evaluator::ask_for_derivatives(View x, bool of_objective, Point& point) {
  const Vector* constant = linear_.constant_jacobian();
  const Quantities wanted{.gradient = of_objective && problem_.has_gradient(),
                          .jacobian = problem_.has_jacobian() && constant == nullptr};
  const Answer answer = callbacks_.answer(x, wanted);
  if (wanted.gradient && !take_gradient(answer.gradient, point)) return false;
  if (answer.jacobian != nullptr) linear_reader_.check_jacobian(*answer.jacobian);
  return !problem_.has_jacobian() ||
         take_jacobian(wanted.jacobian ? answer.jacobian : constant, point);
}

bool Evaluator::take_gradient(const Vector* gradient, Point& point) {
  if (!answered(stated_.gradient_name(), gradient)) return false;
  if (stated_.is_fit()) {
    structure_.residual_jacobian.gather(*gradient, point.residual_jacobian.values);
    structure_.fixed_residual_jacobian.gather(*gradient, fixed_residual_jacobian_.values);
    fixed_residual_jacobian_.add_transposed_product(point.residuals, point.fixed_gradient);
    return true;
  }
  problem_.for_each_index(n(), [&](int j, int index) { point.gradient[j] = (*gradient)[index]; });
  for (int j = 0; j < length(structure_.fixed); ++j)
    point.fixed_gradient[j] = (*gradient)[structure_.fixed[j]];
  return true;
}

bool Evaluator::take_jacobian(const Vector* jacobian, Point& point) {
  if (!answered("Jacobian", jacobian)) return false;
  structure_.jacobian.gather(*jacobian, point.jacobian.values);
  structure_.fixed_jacobian.gather(*jacobian, point.fixed_jacobian.values);
  return true;
}

// With differences there is no presolve, so the rows are the caller's. The first differences of
// noisy values are of second order, since the curvature that they show sets later step lengths.
bool Evaluator::take_differences(View x, Formula formula, bool of_objective, Point& point) {
  for (int i = 0; i < m(); ++i) caller_rows_[i] = point.values[n() + i] / scaling_.factors[n() + i];
  const double objective = point.objective / scaling_.objective;
  const Differences::Origin origin{x, stated_.is_fit() ? point.residuals : View(&objective, 1),
                                   caller_rows_, units_,
                                   noise_.is_significant() ? &noise_ : nullptr};
  if (noise_.is_significant() && !std::exchange(has_noisy_differences_, true))
    formula = Formula::second_order;
  Differences& differences = differences_.value();
  if (!differences.estimate(origin, formula, of_objective, !problem_.has_jacobian())) {
    begin_failure() << "the " << stated_.objective_name()
                    << " or constraints callback failed in the finite differences for "
                    << stated_.label(differences.failed_variable()).view();
    return false;
  }
  if (of_objective) {
    (stated_.is_fit() ? point.residual_jacobian.values : point.gradient) =
        differences.objective_slopes();
  }
  if (!problem_.has_jacobian()) point.jacobian.values = differences.constraint_slopes();
  point.slope_noises.resize(noise_.is_significant() ? n() : 0);
  point.differenced_curvatures.resize(point.slope_noises.size());
  for (int j = 0; j < length(point.slope_noises); ++j) {
    point.slope_noises[j] = differences.slope_noise(j) * units_[j];
    point.differenced_curvatures[j] = differences.curvature(j) * units_[j] * units_[j];
  }
  // A sweep without the objective cannot serve a later request for the gradient.
  if (!problem_.has_gradient() && !of_objective) differences.forget();
  return true;
}

// Forms the gradient J'r in the caller's units, for scale_derivatives() to scale. The residual
// Jacobian and gradient_terms are scaled here.
bool Evaluator::form_gradient_of_fit(Point& point) {
  const Pattern& pattern = structure_.residual_jacobian.pattern;
  Vector& values = point.residual_jacobian.values;
  if (const int k = first_not_finite(values); k >= 0) {
    return fail(stated_.gradient_name(), values[k], " for residual ",
                pattern.row_of(k) + problem_.options().index_base, " and ",
                stated_.label(problem_.caller_index(pattern.columns[k])).view());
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

bool Evaluator::scale_derivatives(Point& point) {
  for (int j = 0; j < n(); ++j) point.gradient[j] *= scaling_.objective * units_[j];
  if (const int j = first_not_finite(point.gradient); j >= 0) {
    return fail(stated_.gradient_name(), point.gradient[j], " for ",
                stated_.label(problem_.caller_index(j)).view());
  }

  const Pattern& pattern = structure_.jacobian.pattern;
  Vector& values = point.jacobian.values;
  for (int i = 0; i < m(); ++i) {
    const double factor = scaling_.factors[n() + i];
    if (factor == 1 && !problem_.has_scaled_variables()) continue;
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      values[k] *= factor * units_[pattern.columns[k]];
  }
  const int k = first_not_finite(values);
  return k < 0 || fail("Jacobian", values[k], " for ",
                       stated_.label(problem_.caller_index(n() + pattern.row_of(k))).view(),
                       " and ", stated_.label(problem_.caller_index(pattern.columns[k])).view());
}

Precision Evaluator::precision() const {
  return {.is_noisy = noise_.is_significant(),
          .may_limit_accuracy = may_be_noise_limited(),
          .has_coarse_differences = has_coarse_differences(),
          .of_objective = noise_.in_objective(),
          .of_lagrangian = noise_.in_lagrangian(),
          .allowance = noise_.allowance(),
          .derivative_error = noise_.derivative_error()};
}

bool Evaluator::is_rough_nearby(Point point) {
  noise_.move_aside(point);
  if (!evaluate(point) || !differentiate(point)) return true;
  return noise_.recurs_at(caller_x_, point);
}

bool Evaluator::measure_noise(Point& point) {
  const bool has_given_slopes = problem_.has_gradient() || (problem_.has_jacobian() && m() > 0);
  if (problem_.keeps_linear_rows() || !evaluate(point) ||
      (has_given_slopes && !differentiate(point)))
    return false;
  const bool is_first_evidence = !noise_.is_significant();
  if (!noise_.measure(caller_x_, point)) return false;
  if (is_first_evidence && !problem_.uses_differences() && !is_rough_nearby(point)) {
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

bool Evaluator::check_hessian(const SparseMatrix& lower, const char* callback) {
  const int k = first_not_finite(lower.values);
  return k < 0 ||
         fail(callback, lower.values[k], " for ",
              stated_.label(problem_.caller_index(lower.pattern->row_of(k))).view(), " and ",
              stated_.label(problem_.caller_index(lower.pattern->columns[k])).view());
}

bool Evaluator::ask_for_hessian(const Point& point, View multipliers, double objective_weight,
                                SparseMatrix& lower) {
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

  structure_.hessian.gather(*hessian, lower.values);
  if (constant != nullptr) scale(lower.values, objective_factor);
  const Pattern& pattern = structure_.hessian.pattern;
  for (int i = 0; i < n() && problem_.has_scaled_variables(); ++i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      lower.values[k] *= units_[i] * units_[pattern.columns[k]];
  }
  return true;
}

}  // namespace weir
