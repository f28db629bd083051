#include "model/model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {

Model::Model(CallerProblem& caller, Structure structure)
    : problem_(caller.problem),
      callbacks_(caller.callbacks),
      linear_(caller.linear),
      presolve_(caller.presolve),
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
      fixed_residual_jacobian_(structure_.fixed_residual_jacobian.pattern),
      noise_(problem_, callbacks_, structure_, scaling_),
      trial_region_(n()) {}

void Model::begin_solve(bool warm) {
  for (const int j : structure_.fixed) caller_x_[j] = presolve_.reduction().lower[j];
  keeps_linear_rows_ = false;
  constant_hessian_.begin_solve();
  failure_.clear();
  trial_region_.begin_solve();
  hessian_failures_ = 0;
  const Given before =
      std::exchange(given_, {problem_.uses_gradient(), problem_.uses_jacobian(),
                             problem_.uses_hessian(), options().hessian_approximation});
  if (given_ != before || (has_adopted_plan_ && !warm)) {
    adopt(given_.hessian ? HessianPlan{HessianPlan::Source::callback, HessianPlan::Remainder::none}
                         : HessianPlan());
    has_adopted_plan_ = false;
  }
  noise_.begin_solve();
  if (uses_differences() && !differences_) differences_.emplace(problem_, callbacks_, structure_);
  if (differences_) differences_->begin_solve();
  formula_ = Formula::forward;
  has_noisy_differences_ = false;
  if (!warm) {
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
  ++hessian_revision_;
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
    if (k < length(point.gradient_terms)) point.gradient_terms[k] *= objective_ratio / ratio(k);
    if (k >= n()) point.violation += violation(k, point.values[k]);
  }
  double* entry = point.jacobian.values.data();
  point.jacobian.for_each([&](int i, int j, double) { *entry++ *= ratio(n() + i) / ratio(j); });
  entry = point.residual_jacobian.values.data();
  point.residual_jacobian.for_each([&](int, int j, double) { *entry++ /= ratio(j); });
}

Point Model::make_point() const {
  return {.values = Vector(size()),
          .gradient = Vector(n()),
          .jacobian = SparseMatrix(structure_.jacobian.pattern),
          .fixed_gradient = Vector(structure_.fixed.size()),
          .fixed_jacobian = SparseMatrix(structure_.fixed_jacobian.pattern),
          .removed_rows = Vector(structure_.removed_rows.size()),
          .residuals = Vector(problem_.residual_count),
          .residual_jacobian = SparseMatrix(structure_.residual_jacobian.pattern),
          .gradient_terms = Vector(problem_.is_fit() ? n() : 0)};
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
  return place(point) && evaluate_objective(point) && evaluate_constraints(point);
}

bool Model::evaluate_objective(Point& point) {
  const char* name = problem_.objective_name();
  const Vector* answer = callbacks_.objective(caller_x_);
  if (!answered(name, answer)) return false;
  point.objective = scaling_.objective * answer->front();
  if (problem_.is_fit()) {
    if (const int i = first_not_finite(*answer); i >= 0)
      return fail(name, (*answer)[i], " for residual ", i + options().index_base);
    point.residuals = *answer;
    point.objective = scaling_.objective * dot(*answer, *answer) / 2;
  }
  return std::isfinite(point.objective) || fail(name, point.objective);
}

// No step can change a row without free variables. So one that is violated only by a rounding error
// is moved onto its bound.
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
        excess(value, lower_[k], upper_[k]) <=
            scaling_.factors[k] * problem_.negligible_violation())
      value = std::clamp(value, lower_[k], upper_[k]);
    point.violation += violation(k, value);
  }
  take_removed_rows(*constraints, point);
  return std::isfinite(point.violation);
}

// Stores the values of the rows that the presolve has removed, and their feasibility residual as
// weir.h defines it.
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

}  // namespace weir
