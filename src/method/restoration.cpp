#include "method/restoration.h"

#include <array>
#include <cmath>
#include <utility>

namespace weir {
namespace {

// Restoration cuts the violation at least to this share.
constexpr double required_share = 0.3;
// A Newton step is idle if it leaves more than this share. No more than so many in a row may be.
constexpr double idle_share = 0.9;
constexpr int most_idle_newton_steps = 30;
// A method that only needs some less violated point waits for fewer, and does not try
// them again once they have done less than the descent.
constexpr int most_idle_steps_for_goal = 1;
// They are in a cycle if every second violation is the same within this share.
constexpr double cycle_share = 1e-3;
// They are tried again once the descent has cut the violation to this share.
constexpr double resumed_share = 0.5;

}  // namespace

Restoration::Restoration(const Oracles& oracles, Barrier& barrier)
    : oracles_(oracles),
      trial_(oracles.evaluator),
      newton_(oracles, barrier.system, trial_),
      descent_(oracles, barrier, trial_) {
  least_violated_.reserve(oracles.problem.n());
  no_multipliers_.reserve(oracles.problem.size());
}

std::optional<Ending> Restoration::run(Iterate& point, RestorationGoal& goal, Monitor& monitor) {
  if (point.violation == 0) return Ending::stalled;
  begin(point, &goal, monitor);
  return alternate(point);
}

Ending Restoration::solve(Iterate& point, Monitor& monitor) {
  if (point.violation == 0) return Ending::stalled;
  begin(point, nullptr, monitor);
  if (take_newton_steps(point) == Outcome::run_ended) return monitor.ending();
  return alternate(point).value_or(Ending::stalled);
}

void Restoration::begin(const Point& point, RestorationGoal* goal, Monitor& monitor) {
  goal_ = goal;
  monitor_ = &monitor;

  required_violation_ = required_share * point.violation;
  has_begun_newton_ = false;
  no_multipliers_.resize(oracles_.problem.size());
}

std::optional<Ending> Restoration::alternate(Iterate& point) {
  bool tries_newton = true;
  Outcome outcome = Outcome::go_on;
  while (outcome == Outcome::go_on) {
    resumed_violation_ = tries_newton ? resumed_share * point.violation : -infinity;
    if (const std::optional<Ending> ending = descent_.run(point, *this, *monitor_)) return ending;
    outcome = after_step(point, descent_.report());
    const double before = point.violation;
    if (outcome == Outcome::go_on) outcome = take_newton_steps(point);
    tries_newton = goal_ == nullptr || point.violation <= resumed_share * before;
  }
  return outcome == Outcome::goal_met ? std::nullopt : std::optional(monitor_->ending());
}

// If the run goes on, it does so from the least violated of their points. Next to a feasible point,
// only rounding errors keep a full step from being accepted, and nothing else would help.
Restoration::Outcome Restoration::take_newton_steps(Iterate& point) {
  if (!std::exchange(has_begun_newton_, true)) newton_.begin(point);
  double least = infinity;
  std::array<double, 2> earlier = {};  // the violations one and two steps ago
  for (int idle = 0;;) {
    idle = point.violation < idle_share * least ? 0 : idle + 1;
    if (point.violation < least) least_violated_.assign(point.x().begin(), point.x().end());
    least = std::min(least, point.violation);
    const auto is_as = [&](double other) {
      return std::abs(point.violation - other) < cycle_share * point.violation;
    };
    if (is_as(earlier[1]) && !is_as(earlier[0]) && point.violation > least) break;
    earlier = {point.violation, earlier[0]};
    if (idle == (goal_ == nullptr ? most_idle_newton_steps : most_idle_steps_for_goal)) break;
    const bool is_near = goal_ == nullptr && is_nearly_feasible();
    const NewtonSteps::Result result = newton_.take(point, !is_near);
    if (is_near && result == NewtonSteps::Result::rejected) return Outcome::run_ended;
    if (result != NewtonSteps::Result::moved) break;
    if (const Outcome outcome = after_step(point, newton_.report()); outcome != Outcome::go_on)
      return outcome;
  }
  if (point.violation > least) {
    copy(least_violated_, trial_.point.x());
    if (trial_.note_evaluation(oracles_.evaluator.evaluate(trial_.point))) trial_.replace(point);
  }
  return Outcome::go_on;
}

Restoration::Outcome Restoration::after_step(const Iterate& point, const StepReport& step) {
  report_ = step;
  if (meets_goal(point)) return Outcome::goal_met;
  const bool has_ended =
      monitor_->finished(point, no_multipliers_, step) ||
      (monitor_->wants_next_step() && monitor_->finished_before(point, {}, no_multipliers_));
  return has_ended || point.violation == 0 ? Outcome::run_ended : Outcome::go_on;
}

bool Restoration::is_met(const Point& point) {
  return point.violation <= resumed_violation_ || meets_goal(point);
}

bool Restoration::meets_goal(const Point& point) const {
  return goal_ != nullptr && point.violation <= required_violation_ && goal_->is_met(point);
}

bool Restoration::is_nearly_feasible() const {
  return monitor_->error().feasibility() <= loosest_tolerance(oracles_.problem.options());
}

}  // namespace weir
