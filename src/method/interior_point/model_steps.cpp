#include "method/interior_point/model_steps.h"

#include <algorithm>
#include <cmath>

namespace weir::interior_point {
namespace {

// Limits on the expansion's error, each as a share of the KKT error.
constexpr double trusted_error = 0.03;     // predicted, for model steps to begin or go on
constexpr double tolerated_error = 0.5;    // measured at their end, for them to be kept
constexpr double negligible_error = 1e-2;  // for the last factors to serve at the new point
constexpr int most_model_steps = 30;
// Model steps also end once the largest multiplier of a row has changed by this factor.
constexpr double most_multiplier_change = 10;

// Model steps have run away once they have multiplied max(1, |x|) by this.
constexpr double runaway_factor = 1e4;

}  // namespace

ModelSteps::ModelSteps(const Oracles& oracles, Barrier& barrier, Steps& steps)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),
      barrier_(barrier),
      steps_(steps),
      expansion_(problem_),
      program_(problem_, barrier, expansion_),
      saved_state_{barrier.make_point()} {}

void ModelSteps::begin(const Start& start) {
  expansion_.forget_error();
  is_program_untried_ =
      (start.multipliers.empty() || start.is_far) && !start.cautious && barrier_.bounds() > 0;
  undone_ = pause_ = 0;
}

void ModelSteps::center() {
  expansion_.center_at(steps_.point);
  if (hessians_.is_exact()) error_before_ = steps_.error();
}

void ModelSteps::undo_steps() {
  steps_.point.move_to(expansion_.center());
  steps_.note_move();
  steps_.state = saved_state_;
}

bool ModelSteps::is_optimal_by_last_factors(Monitor& monitor) {
  const double tol = problem_.options().tol;
  if (monitor.error().largest() > tol ||
      !(expansion_.error() <= negligible_error * error_before_) ||
      (barrier_.system.regularization() > 0 && !steps_.is_factored()))
    return false;
  const View step = steps_.affine_step();
  const KktError error = monitor.preview(steps_.point, step, steps_.multipliers());
  return !step.empty() && error.is_within(tol) &&
         monitor.finished_before(steps_.point, step, steps_.multipliers());
}

// The supervisor sees none of the model's iterates, so it is told the best if a limit ends them.
ModelSteps::Outcome ModelSteps::solve_quadratic_program(Monitor& monitor) {
  is_program_untried_ = false;
  saved_state_ = steps_.state;
  try {
    return solve_and_approach(monitor);
  } catch (const Interruption&) {
    monitor.note_unevaluated(program_.best_x(), program_.best_multipliers());
    throw;
  }
}

ModelSteps::Outcome ModelSteps::solve_and_approach(Monitor& monitor) {
  Iterate& point = steps_.point;
  const auto outcome = program_.solve(point, steps_.state.at, [this, &monitor](View step) {
    const KktError error = monitor.preview(steps_.point, step, steps_.multipliers());
    const double tol = problem_.options().tol;
    return QuadraticProgram::Distance{error.is_within(tol), error.step <= tol, error.largest()};
  });
  if (outcome == QuadraticProgram::Outcome::solved && approach(steps_.state.at)) {
    steps_.go_on_from_solution();
    steps_.report = {
        StepKind::model, expansion_.distance(), 1, 1, steps_.state.mu.value(), 0, true};
    return Outcome::moved;
  }
  const bool has_no_solution = outcome == QuadraticProgram::Outcome::no_solution;
  if (has_no_solution) monitor.note_ray(point.x());
  undo_steps();
  barrier_.reset();
  barrier_.system.set_proximal_weight(0, point.x());
  return has_no_solution ? Outcome::no_solution : Outcome::not_moved;
}

ModelSteps::Outcome ModelSteps::take_steps(Monitor& monitor) {
  if (--pause_ > 0 || expansion_.error() == infinity ||
      !(expansion_.error() <= trusted_error * error_before_))
    return Outcome::not_moved;
  saved_state_ = steps_.state;
  try {
    return step_and_approach(monitor);
  } catch (const Interruption&) {
    monitor.note_unevaluated(steps_.point.x(), steps_.multipliers());
    throw;
  }
}

ModelSteps::Outcome ModelSteps::step_and_approach(Monitor& monitor) {
  int taken = 0;
  while (steps_.take(&expansion_) && ++taken < most_model_steps && can_go_on(monitor)) {
  }
  const bool has_no_solution =
      expansion_.is_exact() && !monitor.has_been_feasible() && has_run_away();
  if (has_no_solution) {
    monitor.note_ray(steps_.point.x());
  } else if (taken > 0 && approach(steps_.state.at)) {
    steps_.note_move();
    steps_.clear_filter();
    StepReport& report = steps_.report;
    report.kind = StepKind::model;
    report.norm = expansion_.distance();
    report.size = 1;
    report.trials = 1;
    return Outcome::moved;
  }
  undo_steps();
  pause_ = ++undone_;
  return has_no_solution ? Outcome::no_solution : Outcome::not_moved;
}

bool ModelSteps::can_go_on(Monitor& monitor) {
  if (steps_.state.stuck_steps > 0 || expansion_.expected_error() > trusted_error * steps_.error())
    return false;
  if (!expansion_.has_constant_jacobian() && multipliers_have_changed()) return false;
  if (steps_.has_wide_gaps()) return true;
  const Iterate& point = steps_.point;
  const double tol = problem_.options().tol;
  KktError error = monitor.preview(point, {}, steps_.multipliers());
  if (error.largest() <= tol)
    error = monitor.preview(point, steps_.next_step(), steps_.multipliers());
  if (error.is_within(tol)) return false;
  return !steps_.is_at_floor() || steps_.lower_least_mu(error, monitor.objective_size());
}

// The Hessian has the rows' curvature weighted by the multipliers from before the model steps.
bool ModelSteps::multipliers_have_changed() const {
  const double before = max_norm(View(saved_state_.at.multipliers).subspan(problem_.n()));
  const double now = max_norm(steps_.multipliers().subspan(problem_.n()));
  return std::max(before, now) > most_multiplier_change * std::min(before, now);
}

bool ModelSteps::has_run_away() const {
  return max_norm(steps_.point.x()) >
         runaway_factor * std::max(1.0, max_norm(expansion_.center().x()));
}

// Evaluates at the values of `at`, and returns whether the expansion holds there. If they are
// beyond the trial region, it must first hold at points on the way.
bool ModelSteps::approach(const BarrierPoint& at) {
  Iterate& point = steps_.point;
  const View center = expansion_.center().x();
  const View goal = View(at.values).first(problem_.n());
  TrialRegion& region = evaluator_.trial_region();
  while (!region.contains(goal)) {
    // Any point at this share of the way is well inside the region.
    const double share =
        (region.radius() - max_norm(center)) / 2 / (max_norm(goal) + max_norm(center));
    for (int j = 0; j < problem_.n(); ++j) point.values[j] = std::lerp(center[j], goal[j], share);
    if (!evaluator_.evaluate_with_derivatives(point) || !expansion_holds()) return false;
    region.extend(point.x(), true);
  }
  copy(goal, point.values);
  return evaluator_.evaluate_with_derivatives(point) && expansion_holds();
}

bool ModelSteps::expansion_holds() {
  return expansion_.compare(steps_.point, steps_.multipliers()) <= tolerated_error * error_before_;
}

}  // namespace weir::interior_point
