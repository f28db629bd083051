#include "model/model.h"

namespace weir {

Model::Model(Source& source, Structure structure)
    : problem_(source.problem),
      callbacks_(source.callbacks),
      linear_(source.linear),
      presolve_(source.presolve),
      constant_hessian_(problem_, callbacks_, linear_),
      structure_(std::move(structure)),
      scaling_{1, Vector(size())},
      units_(n()),
      lower_(size()),
      upper_(size()),
      caller_x_(problem_.n),
      caller_rows_(problem_.m),
      folded_multipliers_(problem_.n + problem_.m),
      hessian_(structure_.hessian.pattern),
      trial_region_(n()) {}

void Model::begin_solve(bool keeps_scaling) {
  for (const int j : structure_.fixed) caller_x_[j] = presolve_.reduction().lower[j];
  keeps_linear_rows_ = false;
  constant_hessian_.begin_solve();
  failure_.clear();
  trial_region_.begin_solve();
  hessian_failures_ = 0;
  has_gradient_ = problem_.uses_gradient();
  has_jacobian_ = problem_.uses_jacobian();
  has_hessian_ = problem_.uses_hessian();
  if (uses_differences() && !differences_) differences_.emplace(problem_, callbacks_, structure_);
  if (differences_) differences_->forget();
  formula_ = Differences::Formula::forward;
  if (!keeps_scaling) {
    scaling_.objective = options().maximize ? -1 : 1;
    fill(scaling_.factors, 1);
  }
  set_scaling(scaling_);
}

void Model::set_scaling(const Scaling& scaling) {
  ++revision_;
  scaling_ = scaling;
  for (int j = 0; j < n(); ++j) units_[j] = 1 / scaling_.factors[j];
  has_scaled_variables_ = std::ranges::any_of(units_, [](double unit) { return unit != 1; });
  for (int k = 0; k < size(); ++k) {
    lower_[k] = scaling_.factors[k] * presolve_.reduction().lower[caller_index(k)];
    upper_[k] = scaling_.factors[k] * presolve_.reduction().upper[caller_index(k)];
  }
  fill(hessian_.values, 0);
}

void Model::convert(const Scaling& old, Point& point) const {
  if (old == scaling_) return;
  const auto ratio = [&](int k) { return scaling_.factors[k] / old.factors[k]; };
  const double objective_ratio = scaling_.objective / old.objective;
  point.objective *= objective_ratio;
  point.violation = 0;
  for (int k = 0; k < size(); ++k) {
    point.values[k] *= ratio(k);
    if (k < n()) point.gradient[k] *= objective_ratio / ratio(k);
    if (k >= n()) point.violation += excess(point.values[k], lower_[k], upper_[k]);
  }
  double* entry = point.jacobian.values.data();
  point.jacobian.for_each([&](int i, int j, double) { *entry++ *= ratio(n() + i) / ratio(j); });
}

Point Model::make_point() const {
  return {.values = Vector(size()),
          .gradient = Vector(n()),
          .jacobian = SparseMatrix(structure_.jacobian.pattern),
          .fixed_gradient = Vector(structure_.fixed.size()),
          .fixed_jacobian = SparseMatrix(structure_.fixed_jacobian.pattern),
          .removed_rows = Vector(structure_.removed_rows.size())};
}

void Model::load(View caller_x, Point& point) const {
  for (int j = 0; j < n(); ++j) {
    const double x = scaling_.factors[j] * caller_x[structure_.free[j]];
    point.values[j] = std::clamp(x, lower_[j], upper_[j]);
  }
}

void Model::load_multipliers(View caller_multipliers, Span multipliers) {
  copy(caller_multipliers, folded_multipliers_);
  presolve_.fold_multipliers(folded_multipliers_);
  for (int k = 0; k < size(); ++k) {
    multipliers[k] =
        folded_multipliers_[caller_index(k)] * scaling_.objective / scaling_.factors[k];
  }
}

// The clamp matters only where a scaled bound has underflowed.
View Model::caller_point(const Point& point) {
  for (int j = 0; j < n(); ++j) {
    const int k = structure_.free[j];
    caller_x_[k] = std::clamp(point.values[j] * units_[j], problem_.lower[k], problem_.upper[k]);
  }
  return caller_x_;
}

Line& Model::begin_failure() {
  trial_region_.note_failure();
  failure_.clear();
  return failure_;
}

bool Model::answered(const char* callback, const Vector* answer) {
  if (answer != nullptr) return true;
  begin_failure() << "the " << callback << " callback returned 0";
  return false;
}

bool Model::fail(const char* callback, double value, const auto&... entry) {
  begin_failure() << "the " << callback << " callback gave "
                  << (std::isnan(value) ? "NaN" : "infinity");
  (void)(failure_ << ... << entry);
  return false;
}

// Moves x inside its bounds, and returns whether the callbacks may see it.
bool Model::place(Point& point) {
  if (!all_finite(point.x())) return false;
  for (int j = 0; j < n(); ++j) point.values[j] = std::clamp(point.values[j], lower_[j], upper_[j]);
  const View x = caller_point(point);
  if (!keeps_linear_rows_ || linear_.hold_at(x)) return true;
  failure_.clear();
  return false;
}

bool Model::evaluate(Point& point) {
  if (!place(point)) return false;
  const Vector* objective = callbacks_.objective(caller_x_);
  if (!answered("objective", objective)) return false;
  point.objective = scaling_.objective * objective->front();
  if (!std::isfinite(point.objective)) return fail("objective", point.objective);
  return evaluate_constraints(point);
}

// No step can change a row without free variables, so one that is a rounding error off is met.
bool Model::evaluate_constraints(Point& point) {
  const Vector* constraints = callbacks_.constraints(caller_x_);
  if (!answered("constraints", constraints)) return false;
  linear_.check_values(caller_x_, *constraints);
  for (int i = 0; i < problem_.m; ++i) {
    if (const double value = (*constraints)[i]; !std::isfinite(value))
      return fail("constraints", value, " for ", problem_.label(problem_.n + i).view());
  }
  point.violation = 0;
  for (int i = 0, k = n(); i < m(); ++i, ++k) {
    double& value = point.values[k] = scaling_.factors[k] * (*constraints)[structure_.rows[i]];
    if (structure_.jacobian.pattern.row(i).empty() &&
        excess(value, lower_[k], upper_[k]) <= scaling_.factors[k] * problem_.rounded_zero())
      value = std::clamp(value, lower_[k], upper_[k]);
    point.violation += excess(value, lower_[k], upper_[k]);
  }
  take_removed_rows(*constraints, point);
  return std::isfinite(point.violation);
}

// The residual is the one that weir.h defines.
void Model::take_removed_rows(View constraints, Point& point) const {
  point.removed_infeasibility = 0;
  for (int r = 0; r < length(structure_.removed_rows); ++r) {
    const int i = structure_.removed_rows[r];
    const double value = point.removed_rows[r] = constraints[i];
    const double bound =
        std::clamp(value, problem_.lower[problem_.n + i], problem_.upper[problem_.n + i]);
    if (value == bound) continue;
    const SparseRow row = linear_.matrix().row(i);
    const double size = std::max(
        {1.0, std::abs(bound), std::min(max_norm(row.values), row.absolute_dot(caller_x_))});
    point.removed_infeasibility =
        std::max(point.removed_infeasibility, std::abs(value - bound) / size);
  }
}

bool Model::evaluate_rows(Point& point) {
  point.objective = 0;
  fill(point.gradient, 0);
  if (!place(point) || !evaluate_constraints(point)) return false;
  return (has_jacobian_ ? ask_for_jacobian(caller_x_, point)
                        : take_differences(caller_x_, formula_, false, point)) &&
         scale_derivatives(point);
}

void Model::evaluate_linear_rows(Point& point) {
  const View x = caller_point(point);
  point.objective = 0;
  fill(point.gradient, 0);
  const Pattern& pattern = structure_.jacobian.pattern;
  for (int i = 0, k = n(); i < m(); ++i, ++k) {
    const SparseRow row = linear_.matrix().row(structure_.rows[i]);
    point.values[k] = scaling_.factors[k] * linear_.value(structure_.rows[i], x);
    for (int entry = pattern.starts[i], e = 0; entry < pattern.starts[i + 1]; ++entry) {
      const int j = pattern.columns[entry];
      while (e < row.size() && row.columns[e] < structure_.free[j]) ++e;
      point.jacobian.values[entry] =
          e < row.size() ? row.values[e] * scaling_.factors[k] * units_[j] : 0;
    }
  }
}

bool Model::evaluate(const Point& origin, double size, View step, Point& trial) {
  for (int j = 0; j < n(); ++j) {
    // x + (bound - x) need not round to the bound.
    const double x = origin.values[j];
    const double move = size * step[j];
    trial.values[j] = move == lower_[j] - x   ? lower_[j]
                      : move == upper_[j] - x ? upper_[j]
                                              : x + move;
  }
  trial_region_.note_trial(origin.x(), trial.x(), lower_, upper_);
  return admits(trial) && evaluate(trial);
}

bool Model::admits(const Point& trial) {
  if (trial_region_.contains(trial.x())) return true;
  failure_.clear();
  return false;
}

bool Model::refine_differences() {
  if (!uses_differences() || formula_ != Differences::Formula::forward) return false;
  formula_ = Differences::Formula::second_order;
  return true;
}

bool Model::differentiate(Point& point, Differences::Formula formula) {
  const View x = caller_point(point);
  fill(point.fixed_gradient, 0);
  fill(point.fixed_jacobian.values, 0);
  if ((has_gradient_ && !ask_for_gradient(x, point)) ||
      (has_jacobian_ && !ask_for_jacobian(x, point)))
    return false;
  for (int j = 0; j < length(structure_.fixed); ++j) {
    const int index = structure_.fixed[j];
    if (!std::isfinite(point.fixed_gradient[j]) && problem_.lower[index] < problem_.upper[index])
      return fail("gradient", point.fixed_gradient[j], " for ", problem_.label(index).view());
  }
  // A derivative by a variable that the caller has fixed need not exist.
  for (Vector* derivatives : {&point.fixed_gradient, &point.fixed_jacobian.values}) {
    for (double& value : *derivatives) value = std::isfinite(value) ? value : 0;
  }
  return (!uses_differences() || take_differences(x, formula, !has_gradient_, point)) &&
         scale_derivatives(point);
}

bool Model::ask_for_gradient(View x, Point& point) {
  const Vector* gradient = callbacks_.gradient(x);
  if (!answered("gradient", gradient)) return false;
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

// With differences there is no presolve, so the rows are the caller's.
bool Model::take_differences(View x, Differences::Formula formula, bool of_objective,
                             Point& point) {
  for (int i = 0; i < m(); ++i) caller_rows_[i] = point.values[n() + i] / scaling_.factors[n() + i];
  Differences& differences = differences_.value();
  const Differences::Estimate* estimate =
      differences.estimate({x, point.objective / scaling_.objective, caller_rows_, units_}, formula,
                           of_objective, !has_jacobian_);
  if (estimate == nullptr) {
    begin_failure() << "the objective or constraints callback failed in the finite differences for "
                    << problem_.label(differences.failed_variable()).view();
    return false;
  }
  if (of_objective) point.gradient = estimate->gradient;
  if (!has_jacobian_) point.jacobian.values = estimate->jacobian;
  // A sweep without the objective cannot serve a later request for the gradient.
  if (!has_gradient_ && !of_objective) differences.forget();
  return true;
}

bool Model::scale_derivatives(Point& point) {
  ++revision_;
  for (int j = 0; j < n(); ++j) point.gradient[j] *= scaling_.objective * units_[j];
  if (const int j = first_not_finite(point.gradient); j >= 0)
    return fail("gradient", point.gradient[j], " for ", problem_.label(caller_index(j)).view());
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

bool Model::evaluate_hessian(const Point& point, View multipliers, double objective_weight) {
  fill(caller_rows_, 0);
  for (int i = 0; i < m(); ++i)
    caller_rows_[structure_.rows[i]] = scaling_.factors[n() + i] * multipliers[n() + i];
  if (!all_finite(caller_rows_)) return false;
  const View x = caller_point(point);
  const double objective_factor = objective_weight * scaling_.objective;
  const Vector* constant = constant_hessian_.values_at(x, structure_.hessian_positions());
  const Vector* hessian =
      constant != nullptr ? constant : callbacks_.hessian(x, objective_factor, caller_rows_);
  ++revision_;
  ++hessian_failures_;
  if (!answered("Hessian", hessian)) return false;
  structure_.hessian.gather(*hessian, hessian_.values);
  if (constant != nullptr) scale(hessian_.values, objective_factor);
  const Pattern& pattern = structure_.hessian.pattern;
  for (int i = 0; i < n() && has_scaled_variables_; ++i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      hessian_.values[k] *= units_[i] * units_[pattern.columns[k]];
  }
  if (const int k = first_not_finite(hessian_.values); k >= 0) {
    const double value = hessian_.values[k];
    fill(hessian_.values, 0);
    return fail("Hessian", value, " for ", problem_.label(caller_index(pattern.row_of(k))).view(),
                " and ", problem_.label(caller_index(pattern.columns[k])).view());
  }
  hessian_failures_ = 0;
  return true;
}

}  // namespace weir
