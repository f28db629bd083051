#include "subproblem/convex_qp.h"

#include <limits>

namespace weir {
namespace {

// Rounding can make the method cycle, so changes of the active set are limited to
// base_changes + changes_per_index * (n + m).
constexpr int base_changes = 50;
constexpr int changes_per_index = 10;

}  // namespace

ConvexQp::ConvexQp(int n, Limits& limits)
    : limits_(limits), set_(n, limits), gradient_(n), work_(n) {}

bool ConvexQp::solve(const Linearization& model, const Matrix& inverse_root, double penalty,
                     QpSolution& solution) {
  model_ = &model;
  excused_distance_ = 0;
  solution_ = &solution;
  changes_left_ = base_changes + changes_per_index * model.size();
  for (int k = model.n; k < model.size(); ++k) {
    if (model.lower[k] == model.upper[k] &&
        (solution.places[k] == Place::inside || penalty == infinity || model.is_hard(k))) {
      solution.places[k] = Place::at_lower;
    }
  }
  set_.factors.reset(inverse_root);
  set_.start(model, penalty, solution);
  make_dual_feasible();
  for (Violation violation = worst_violation(); violation.index >= 0;
       violation = worst_violation()) {
    if (!remove_violation(violation)) return false;
    set_.meet_targets();
  }
  set_.round_to_bounds();
  return all_finite(solution.step) && all_finite(solution.multipliers);
}

void ConvexQp::make_dual_feasible() {
  do {
    minimize_over_members();
  } while (release_members_out_of_range());
}

// In the basis Q the Hessian is the identity: s = Y R^-T b - Z Z'g, and y = -R^-1 (R^-T b + Y'g).
void ConvexQp::minimize_over_members() {
  limits_.checkpoint(model_->search_work());
  const ActiveFactors& factors = set_.factors;
  set_.elastic_gradient(gradient_);
  fill(solution_->step, 0);
  factors.project(gradient_, work_);
  factors.add_null_combination(work_, -1, solution_->step);
  set_.meet_targets();
  set_.meet_targets();  // once more, as iterative refinement

  const Span from_gradient = Span(work_).first(set_.size());
  factors.coefficients(gradient_, from_gradient);
  const Span from_targets = Span(gradient_).first(set_.size());
  for (int position = 0; position < set_.size(); ++position) {
    const int k = set_.member(position);
    from_targets[position] = set_.target(k, solution_->places[k]);
  }
  factors.solve_normal_equations(from_targets);
  for (int position = 0; position < set_.size(); ++position) {
    solution_->multipliers[set_.member(position)] =
        -from_gradient[position] - from_targets[position];
  }
}

bool ConvexQp::release_members_out_of_range() {
  const int before = set_.size();
  for (int position = before - 1; position >= 0; --position) {
    const int k = set_.member(position);
    const Interval range = set_.multiplier_range(k, solution_->places[k]);
    const double multiplier = solution_->multipliers[k];
    if (excess(multiplier, range.low, range.high) > 0)
      set_.release(position, multiplier > range.high);
  }
  return set_.size() < before;
}

ConvexQp::Violation ConvexQp::worst_violation() const {
  limits_.checkpoint(model_->search_work());
  const double step_error = qp_step_accuracy * max_norm(solution_->step);
  Violation worst;
  double largest = excused_distance_;
  for (int k = 0; k < model_->size(); ++k) {
    if (is_active(solution_->places[k])) continue;
    const Interval range = set_.value_range(k);
    const double value =
        k < model_->n ? solution_->step[k] : model_->normal(k).dot(solution_->step);
    const double distance = excess(value, range.low, range.high);
    const double slope = model_->slopes[k];
    if (distance > model_->value_error(k, step_error) && distance > largest * slope) {
      largest = distance / std::max(slope, std::numeric_limits<double>::min());
      worst = {k, value > range.high ? distance : -distance};
    }
  }
  return worst;
}

// Index k is violated by `distance`, its normal is this combination of the members' normals, and no
// member can make way for it. That proves the QP infeasible, unless the members' rounding errors
// explain the distance, as they may at a degenerate vertex.
bool ConvexQp::excuse_as_rounding(int k, double distance, View coefficients) {
  double error = 0;
  for (int position = 0; position < set_.size(); ++position)
    error += std::abs(coefficients[position]) * model_->noise[set_.member(position)];
  if (!(distance <= error)) return false;
  excused_distance_ = 2 * distance / model_->slopes[k];
  solution_->multipliers[k] = 0;
  make_dual_feasible();
  return true;
}

// A value that is too high raises the multiplier by t. The step then changes by -t Z Z'a and the
// members' multipliers by -t R^-1 Y'a.
bool ConvexQp::remove_violation(Violation violation) {
  const int k = violation.index;
  const bool too_high = violation.distance > 0;
  const double sign = too_high ? 1 : -1;
  const Place place = set_.place_reached(k, too_high);
  const Interval own_range = set_.multiplier_range(k, place);
  const double own_end = too_high ? own_range.high : own_range.low;
  Vector& multipliers = solution_->multipliers;
  double distance = std::abs(violation.distance);

  while (--changes_left_ >= 0) {
    const double rate = set_.factors.stage(model_->normal(k));
    const Span coefficients = Span(work_).first(set_.size());
    set_.factors.staged_coefficients(coefficients);
    const double to_bound = rate > 0 ? distance / rate : infinity;
    const double to_own_end = std::abs(own_end - multipliers[k]);
    double t = std::min(to_bound, to_own_end);
    int blocking = -1;
    for (int position = 0; position < set_.size(); ++position) {
      const int member = set_.member(position);
      const double change = -sign * coefficients[position];
      if (std::abs(change) * model_->slopes[member] <= qp_step_accuracy * model_->slopes[k])
        continue;
      const Interval range = set_.multiplier_range(member, solution_->places[member]);
      const double room = ((change > 0 ? range.high : range.low) - multipliers[member]) / change;
      if (room < t) t = std::max(room, 0.0), blocking = position;
    }
    if (!(t < infinity)) return excuse_as_rounding(k, distance, coefficients);

    if (rate > 0)
      set_.factors.add_null_combination(set_.factors.staged_null_part(), -sign * t,
                                        solution_->step);
    distance -= t * rate;
    multipliers[k] += sign * t;
    for (int position = 0; position < set_.size(); ++position) {
      multipliers[set_.member(position)] -= sign * t * coefficients[position];
    }
    if (blocking < 0) {
      to_bound <= to_own_end ? set_.add(k, place) : set_.settle(k, own_end);
      return true;
    }
    set_.release(blocking, -sign * coefficients[blocking] > 0);
  }
  return false;
}

}  // namespace weir
