// The one way to feasibility, for every method that has a restoration phase and for equations.
//
// Newton's steps converge fast, whatever the units, where the linearized rows can be met. Where
// they cannot, descent on the violation takes over. It either reaches a point from which Newton's
// steps are worth another try, or converges to a minimum of the violation.
#pragma once

#include "method/newton_steps.h"
#include "method/violation_descent.h"

namespace weir {

class Restoration final : private RestorationGoal {
 public:
  // The barrier has been reset for this solve.
  Restoration(const Oracles& oracles, Barrier& barrier);

  // Moves `point` until it meets the goal with clearly less violation, and then returns nothing.
  // The monitor has seen the point that comes in, and has yet to see the one that goes out. The
  // descent goes first, since the caller's own Newton step
  // has just failed.
  std::optional<Ending> run(Iterate& point, RestorationGoal& goal, Monitor& monitor);

  // Goes on until the monitor ends the run, or the violation is stationary.
  Ending solve(Iterate& point, Monitor& monitor);

  const StepReport& report() const { return report_; }

 private:
  enum class Outcome { goal_met, run_ended, go_on };

  // Whether the point meets the caller's goal, or the descent has done enough to hand back.
  bool is_met(const Point& point) override;
  void begin(const Point& point, RestorationGoal* goal, Monitor& monitor);
  std::optional<Ending> alternate(Iterate& point);
  Outcome take_newton_steps(Iterate& point);
  Outcome after_step(const Iterate& point, const StepReport& step);
  bool meets_goal(const Point& point) const;
  bool is_nearly_feasible() const;

  Oracles oracles_;
  Trial trial_;
  NewtonSteps newton_;
  ViolationDescent descent_;
  Vector least_violated_;  // the x of that point
  Vector no_multipliers_;
  StepReport report_;

  // Of the present run.
  RestorationGoal* goal_ = nullptr;  // if there is one
  Monitor* monitor_ = nullptr;

  bool has_begun_newton_ = false;
  double required_violation_ = 0;
  double resumed_violation_ = 0;
};

}  // namespace weir
