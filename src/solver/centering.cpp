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

Centering::Centering(Model& model)
    : model_(model),
      barrier_(model),
      expansion_(model),
      program_(model, barrier_, expansion_),
      barrier_point_(barrier_.make_point()),
      center_(model.make_point()),
      trial_(center_) {}

bool Centering::move_inside_linear_rows(Point& point) {
  for (int round = 0; round < linear_row_solves; ++round) {
    model_.evaluate_linear_rows(point);
    if (!find_center(point)) return false;
    point.values = center_.values;
    if (model_.meets_linear_rows(point)) return true;
  }
  return false;
}

bool Centering::move_until_evaluated(Point& point) {
  if (!model_.keeps_linear_rows())
    barrier_.push_inside(point.values, 0, model_.n(), start_bound_push);
  if (!model_.evaluate_rows(point)) return false;
  for (int round = 0; round < most_linearizations; ++round) {
    trial_.values = point.values;
    if (model_.evaluate_with_derivatives(trial_)) {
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
  for (int k = model_.n(); k < model_.size(); ++k) {
    if (max_norm(point.jacobian.row(k - model_.n()).values) == 0)
      center_.values[k] = std::clamp(point.values[k], model_.lower()[k], model_.upper()[k]);
  }
  barrier_.reset();
  barrier_.system.load_without_hessian(center_);
  expansion_.center_without_hessian(center_);
  barrier_point_.values = center_.values;
  barrier_.center(barrier_point_, 1);
  const auto error_of = [&](const Point& iterate, View, View) {
    return KktError{.caller = {.feasibility = infeasibility(iterate) / centering_tolerance_share},
                    .relative = {}};
  };
  return program_.solve(center_, barrier_point_, error_of) ==
         interior_point::QuadraticProgram::Outcome::solved;
}

// Backtracks from the centre until the rows can be evaluated, and are met or less violated.
bool Centering::step_towards_center(Point& point) {
  double share = 1;
  for (int halvings = 0; halvings <= most_halvings; ++halvings, share /= 2) {
    for (int j = 0; j < model_.n(); ++j)
      trial_.values[j] = std::lerp(point.values[j], center_.values[j], share);
    if (std::ranges::equal(trial_.x(), point.x())) return false;
    if (!model_.evaluate_rows(trial_)) continue;
    if (trial_.violation < point.violation || infeasibility(trial_) <= model_.options().tol) {
      std::swap(point, trial_);
      return true;
    }
  }
  return false;
}

// The largest violation of a row, relative to |J_i||x| + max_j |J_ij|.
double Centering::infeasibility(const Point& point) const {
  double largest = 0;
  for (int k = model_.n(); k < model_.size(); ++k) {
    const SparseRow row = point.jacobian.row(k - model_.n());
    const double violation = excess(point.values[k], model_.lower()[k], model_.upper()[k]);
    const double size = row.absolute_dot(point.x()) + max_norm(row.values);
    if (size > 0) largest = std::max(largest, violation / size);
  }
  return largest;
}

}  // namespace weir
