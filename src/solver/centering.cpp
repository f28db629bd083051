#include "solver/centering.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

// How far the start is first moved inside its bounds; see Barrier::push_inside().
constexpr double start_bound_push = 1e-2;
// The linearized rows are met to this share of the tolerance.
constexpr double centering_tolerance_share = 1e-2;
// The search gives up after this many steps towards a centre.
constexpr int most_linearizations = 20;
// The length of such a step is halved at most this often.
constexpr int most_halvings = 12;
// A second solve corrects what the first has lost to rounding, if the start was far away.
constexpr int linear_row_solves = 2;

}  // namespace

Centering::Centering(const Oracles& oracles)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      system_(oracles),
      barrier_(oracles, system_),
      expansion_(problem_),
      program_(problem_, barrier_, expansion_),
      barrier_point_(barrier_.make_point()),
      center_(make_point(oracles.problem)),
      trial_(center_) {}

bool Centering::move_inside_linear_rows(Point& point) {
  for (int round = 0; round < linear_row_solves; ++round) {
    evaluator_.evaluate_linear_rows(point);
    if (!find_center(point)) return false;
    point.values = center_.values;
    if (evaluator_.meets_linear_rows(point)) return true;
  }
  return false;
}

bool Centering::move_until_evaluated(Point& point) {
  if (!problem_.keeps_linear_rows())
    barrier_.push_inside(point.values, 0, problem_.n(), start_bound_push);
  if (!evaluator_.evaluate_rows(point)) return false;
  for (int round = 0; round < most_linearizations; ++round) {
    trial_.values = point.values;
    if (evaluator_.evaluate_with_derivatives(trial_)) {
      point = trial_;
      return true;
    }
    if (!find_center(point) || !step_towards_center(point)) break;
  }
  return false;
}

// Solves the LP into center_. No step changes a row whose gradient is zero, so it is treated as
// met.
bool Centering::find_center(const Point& point) {
  center_ = point;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    if (max_norm(point.jacobian.row(k - problem_.n()).values) == 0)
      center_.values[k] = std::clamp(point.values[k], problem_.lower()[k], problem_.upper()[k]);
  }
  barrier_.reset();
  barrier_.system.load_without_hessian(center_);
  expansion_.center_without_hessian(center_);
  barrier_point_.values = center_.values;
  barrier_.center(barrier_point_, 1);
  const auto error_of = [&](View) {
    const double error = infeasibility(center_) / centering_tolerance_share;
    return QuadraticProgram::Distance{error <= problem_.options().tol, true, error};
  };
  return program_.solve(center_, barrier_point_, error_of) == QuadraticProgram::Outcome::solved;
}

// Backtracks from the centre until the rows can be evaluated, and are met or less violated.
bool Centering::step_towards_center(Point& point) {
  double share = 1;
  for (int halvings = 0; halvings <= most_halvings; ++halvings, share /= 2) {
    for (int j = 0; j < problem_.n(); ++j)
      trial_.values[j] = std::lerp(point.values[j], center_.values[j], share);
    if (std::ranges::equal(trial_.x(), point.x())) return false;
    if (!evaluator_.evaluate_rows(trial_)) continue;
    if (trial_.violation < point.violation || infeasibility(trial_) <= problem_.options().tol) {
      std::swap(point, trial_);
      return true;
    }
  }
  return false;
}

// The largest violation of a row, relative to |J_i||x| + max_j |J_ij|.
double Centering::infeasibility(const Point& point) const {
  double largest = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const SparseRow row = point.jacobian.row(k - problem_.n());
    const double violation = excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
    const double size = row.absolute_dot(point.x()) + max_norm(row.values);
    if (size > 0) largest = std::max(largest, violation / size);
  }
  return largest;
}

}  // namespace weir
