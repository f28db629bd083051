#include "solver/probes/violation_search.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A row's target, the decrease that the LP asks of it, is this share of its violation.
constexpr double target_share = 1e-2;
// A step that removes less than this share of the violation on the real functions has failed.
constexpr double least_removed_share = 1e-6;
// The LP counts as feasible if its step achieves this share of the sum of the targets.
constexpr double met_share = 0.999;
// In the equilibrated LP, a move below this share of the largest does nothing for the rows, though
// it may be long for its variable.
constexpr double negligible_move = 1e-8;
// The least ratio of actual to predicted decrease of the violation.
constexpr double least_agreement = 0.1;
// Beyond this ratio, the decrease is speeding up.
constexpr double speeding_agreement = 10;
// The factor from one trial step length to the next.
constexpr double step_length_growth = 10;
// The rounding error of a row's value, relative to its size.
constexpr double row_rounding = 16 * epsilon;
// A row whose target is below this many rounding errors is only asked not to get worse.
constexpr double least_target_roundings = 100;
// The LP is solved at most this often, each time with more variables held fixed.
constexpr int most_lp_solves = 8;
// Passes of geometric scaling over the Jacobian.
constexpr int step_equilibration_passes = 10;
// The LPs may take this share of the solve's work so far. Beyond that, the method's own finding
// is accepted.
constexpr double lp_budget_factor = 0.25;
// They may always take this much work.
constexpr double least_lp_budget = 1e8;

}  // namespace

ViolationSearch::ViolationSearch(const Oracles& oracles, const ResidualMeter& meter)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      meter_(meter),
      lp_(oracles.problem.n(), oracles.problem.limits()),
      linear_(oracles.problem.n(), oracles.problem.m()),
      trial_(make_point(oracles.problem)),
      targets_(oracles.problem.size()),
      scaling_(oracles.problem.m(), oracles.problem.n(), oracles.problem.limits()),
      step_(oracles.problem.n()) {}

bool ViolationSearch::move_lower(Point& point) {
  set_targets(point);
  equilibrate(point);
  if (!linearize(point)) return false;
  Limits& limits = problem_.limits();
  const double budget = limits.work() + std::max(lp_budget_factor * limits.work(), least_lp_budget);
  for (int round = 0; round < most_lp_solves && find_step(budget); ++round) {
    if (const double size = follow_step(point); size > 0) {
      add_scaled(point.x(), size, step_);
      return true;
    }
    for (int j = 0; j < problem_.n(); ++j) {
      if (step_[j] != 0) linear_.lower[j] = linear_.upper[j] = 0;
    }
  }
  return false;
}

void ViolationSearch::set_targets(const Point& point) {
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double violation = excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
    targets_[k] =
        violation > least_target_roundings * row_rounding * meter_.size(point, k) / target_share
            ? target_share * violation
            : 0;
  }
}

// The targets are scaled as one more column, and the largest becomes 1.
void ViolationSearch::equilibrate(const Point& point) {
  const int n = problem_.n();
  fill(factors_, 1);
  scaling_.improve(point.jacobian, View(targets_).subspan(n), step_equilibration_passes);
  double largest_target = 0;
  for (int k = n; k < problem_.size(); ++k)
    largest_target = std::max(largest_target, factors_[k] * targets_[k]);
  if (largest_target == 0) return;
  scale(Span(factors_).first(n), largest_target);
  scale(Span(factors_).subspan(n), 1 / largest_target);
}

// Sets up the equilibrated LP, whose matrix is stored in the trial point's Jacobian. Returns false
// if it is not finite, or no row has a target.
bool ViolationSearch::linearize(const Point& point) {
  const int n = problem_.n();
  double* entry = trial_.jacobian.values.data();
  point.jacobian.for_each(
      [&](int i, int j, double value) { *entry++ = factors_[n + i] * value * factors_[j]; });
  if (!all_finite(trial_.jacobian.values) || !all_finite(factors_)) return false;
  trial_.values = point.values;
  linear_.move_to(evaluator_, trial_);
  for (int k = 0; k < problem_.size(); ++k) {
    const double factor = k < n ? 1 / factors_[k] : factors_[k];
    double& lower = linear_.lower[k];
    double& upper = linear_.upper[k];
    lower = factor * std::min(lower, targets_[k]);
    upper = factor * std::max(upper, -targets_[k]);
  }
  return max_norm(targets_) > 0;
}

bool ViolationSearch::find_step(double budget) {
  Limits& limits = problem_.limits();
  bool solved = false;
  limits.run_within(budget - limits.work(), [&] { solved = lp_.solve(linear_, step_); });
  if (!solved || linear_.violation_decrease(step_) < met_share * dot(factors_, targets_))
    return false;
  const double least = negligible_move * max_norm(step_);
  for (int j = 0; j < problem_.n(); ++j) step_[j] *= std::abs(step_[j]) < least ? 0 : factors_[j];
  return true;
}

double ViolationSearch::weighted_violation(const Point& point) const {
  double sum = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k)
    sum += factors_[k] * excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
  return sum;
}

// Returns the longest step length at which the actual decrease agreed with the predicted one.
// It is 0 if that decrease is negligible, unless it is growing faster than predicted, as on the way
// off a plateau.
double ViolationSearch::follow_step(const Point& point) {
  const double before = weighted_violation(point);
  const double predicted = dot(factors_, targets_);
  double rounding = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k)
    rounding += row_rounding * factors_[k] * meter_.size(point, k);
  double farthest = 0;
  for (int j = 0; j < problem_.n(); ++j)
    farthest = std::max(farthest, std::abs(step_[j]) / problem_.scaling().factors[j]);
  if (farthest > problem_.options().diverging_iterates_tol) return 0;
  double reached = 0;
  evaluator_.trial_region().begin_run(point.x());
  for (double size = std::min(1.0, 1 / linear_.norm(step_));;
       size = std::min(1.0, step_length_growth * size)) {
    if (!evaluator_.evaluate(point, size, step_, trial_)) return reached;
    const double decrease = before - weighted_violation(trial_);
    const double required = least_agreement * size * predicted;
    if (decrease + rounding < required) return reached;
    const bool speeds_up = decrease - rounding > speeding_agreement * size * predicted;
    // The weights favour rows that are hardly violated, so the plain sum must fall too.
    if (decrease >= required && trial_.violation < point.violation &&
        (size * target_share >= least_removed_share || speeds_up))
      reached = size;
    if (size == 1) return reached;
    evaluator_.trial_region().extend(trial_.x(), true);
  }
}

}  // namespace weir
