#include "evaluation/evaluator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {

Evaluator::Evaluator(const ScaledProblem& problem, CallerProblem& caller)
    : problem_(problem),
      stated_(problem.stated()),
      structure_(problem.structure()),
      scaling_(problem.scaling()),
      units_(problem.units()),
      linear_(problem.linear_rows()),
      callbacks_(caller.callbacks),
      linear_reader_(caller.linear_reader),
      constant_hessian_(stated_, callbacks_, linear_),
      noise_(stated_, callbacks_, structure_, scaling_),
      trial_region_(n()),
      caller_x_(stated_.n),
      caller_rows_(stated_.m),
      folded_multipliers_(stated_.n + stated_.m),
      fixed_residual_jacobian_(structure_.fixed_residual_jacobian.pattern) {}

void Evaluator::begin_solve() {
  for (const int j : structure_.fixed) caller_x_[j] = problem_.presolve().reduction().lower[j];
  constant_hessian_.begin_solve();
  failure_.clear();
  trial_region_.begin_solve();
  noise_.begin_solve();
  if (problem_.uses_differences() && !differences_)
    differences_.emplace(stated_, callbacks_, structure_);
  if (differences_) differences_->begin_solve();
  formula_ = Formula::forward;
  has_noisy_differences_ = false;
}

void Evaluator::convert(const Scaling& old, Point& point) const {
  if (old == scaling_) return;
  const auto ratio = [&](int k) { return scaling_.factors[k] / old.factors[k]; };
  const double objective_ratio = scaling_.objective / old.objective;
  point.objective *= objective_ratio;
  point.violation = 0;
  for (int k = 0; k < problem_.size(); ++k) {
    point.values[k] *= ratio(k);
    if (k < n()) point.gradient[k] *= objective_ratio / ratio(k);
    if (k < length(point.gradient_terms)) point.gradient_terms[k] *= objective_ratio / ratio(k);
    if (k < length(point.slope_noises)) {
      point.slope_noises[k] /= ratio(k);
      point.differenced_curvatures[k] /= ratio(k) * ratio(k);
    }
    if (k >= n()) point.violation += violation(k, point.values[k]);
  }
  double* entry = point.jacobian.values.data();
  point.jacobian.for_each([&](int i, int j, double) { *entry++ *= ratio(n() + i) / ratio(j); });
  entry = point.residual_jacobian.values.data();
  point.residual_jacobian.for_each([&](int, int j, double) { *entry++ /= ratio(j); });
}

void Evaluator::load_multipliers(View caller_multipliers, Span multipliers) {
  copy(caller_multipliers, folded_multipliers_);
  problem_.presolve().fold_multipliers(folded_multipliers_);
  problem_.for_each_index(problem_.size(), [&](int k, int index) {
    multipliers[k] = folded_multipliers_[index] * scaling_.objective / scaling_.factors[k];
  });
}

// The clamp matters only where a scaled bound has underflowed.
View Evaluator::caller_point(const Point& point) {
  problem_.for_each_index(n(), [&](int j, int k) {
    caller_x_[k] = clamped(point.values[j] * units_[j], stated_.lower[k], stated_.upper[k]);
  });
  return caller_x_;
}

Line& Evaluator::begin_failure() {
  trial_region_.note_failure();
  failure_.clear();
  return failure_;
}

bool Evaluator::answered(const char* callback, const Vector* answer) {
  if (answer != nullptr) return true;
  begin_failure() << "the " << callback << " callback returned 0";
  return false;
}

// Moves x inside its bounds, and returns whether the callbacks may see it.
bool Evaluator::place(Point& point) {
  if (!all_finite(point.x())) {
    failure_.clear();
    return false;
  }
  for (int j = 0; j < n(); ++j)
    point.values[j] = clamped(point.values[j], problem_.lower()[j], problem_.upper()[j]);
  const View x = caller_point(point);
  if (!problem_.keeps_linear_rows() || linear_.hold_at(x)) return true;
  failure_.clear();
  return false;
}

bool Evaluator::evaluate(Point& point) {
  if (!place(point)) return false;
  const Answer answer = callbacks_.answer(caller_x_, {.objective = true, .constraints = true});
  return take_objective(answer.objective, point) && take_constraints(answer.constraints, point);
}

bool Evaluator::take_objective(const Vector* answer, Point& point) {
  const char* name = stated_.objective_name();

  if (!answered(name, answer)) return false;
  point.objective = scaling_.objective * answer->front();
  if (stated_.is_fit()) {
    if (const int i = first_not_finite(*answer); i >= 0)
      return fail(name, (*answer)[i], " for residual ", i + problem_.options().index_base);
    point.residuals = *answer;
    point.objective = scaling_.objective * dot(*answer, *answer) / 2;
  }
  return std::isfinite(point.objective) || fail(name, point.objective);
}

// No step can change a row without free variables. So one that is violated only by a rounding error
// is moved onto its bound.
bool Evaluator::take_constraints(const Vector* constraints, Point& point) {
  if (!answered("constraints", constraints)) return false;
  linear_.check_values(caller_x_, *constraints);
  if (const int i = first_not_finite(*constraints); i >= 0)
    return fail("constraints", (*constraints)[i], " for ", stated_.label(stated_.n + i).view());
  double total = 0;
  for (int i = 0, k = n(); i < m(); ++i, ++k) {
    double& value = point.values[k] = scaling_.factors[k] * (*constraints)[structure_.rows[i]];
    if (structure_.jacobian.pattern.row(i).empty() &&
        excess(value, problem_.lower()[k], problem_.upper()[k]) <=
            scaling_.factors[k] * stated_.negligible_violation())
      value = std::clamp(value, problem_.lower()[k], problem_.upper()[k]);
    total += violation(k, value);
  }
  point.violation = total;
  take_removed_rows(*constraints, point);
  return std::isfinite(point.violation);
}

// Stores the values of the rows that the presolve has removed, and their feasibility residual as
// weir.h defines it.
void Evaluator::take_removed_rows(View constraints, Point& point) const {
  point.removed_infeasibility = 0;
  for (int r = 0; r < length(structure_.removed_rows); ++r) {
    const int i = structure_.removed_rows[r];
    const double value = point.removed_rows[r] = constraints[i];
    const double bound =
        std::clamp(value, stated_.lower[stated_.n + i], stated_.upper[stated_.n + i]);
    if (value == bound) continue;
    const SparseRow row = linear_.matrix().row(i);
    const double size = std::max(
        {1.0, std::abs(bound), std::min(max_norm(row.values), row.absolute_dot(caller_x_))});
    point.removed_infeasibility =
        std::max(point.removed_infeasibility, std::abs(value - bound) / size);
  }
}

void Evaluator::evaluate_linear_rows(Point& point) {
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

bool Evaluator::evaluate(const Point& origin, double size, View step, Point& trial) {
  for (int j = 0; j < n(); ++j) {
    // x + (bound - x) need not round to the bound.
    const double x = origin.values[j];
    const double move = size * step[j];
    trial.values[j] = move == problem_.lower()[j] - x   ? problem_.lower()[j]
                      : move == problem_.upper()[j] - x ? problem_.upper()[j]
                                                        : x + move;
  }
  trial_region_.note_trial(origin.x(), trial.x(), problem_.lower(), problem_.upper());
  return admits(trial) && evaluate(trial);
}

bool Evaluator::admits(const Point& trial) {
  if (trial_region_.contains(trial.x())) return true;
  failure_.clear();
  return false;
}

}  // namespace weir
