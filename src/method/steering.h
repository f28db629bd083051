// The steering step of the two methods that have one: how far the linearized violation can fall
// inside the box. It tells a penalty that is too small from a violation that is stationary.
#pragma once

#include "method/monitor.h"
#include "subproblem/steering_lp.h"

namespace weir {

// No method raises its penalty parameter beyond this.
inline constexpr double largest_penalty = 1e20;

class Steering {
 public:
  Steering(int n, Limits& limits) : lp_(n, limits), step_(n) {}

  // Lets each LP of this run start from the basis of the one before.
  void keep_bases() { lp_.keep_bases(); }

  // Solves the LP.
  void compute(const Linearization& model, double violation, double radius, Monitor& monitor);
  // Takes this step in place of the LP's, if it removes a fair share of the violation.
  bool take_if_good(const Linearization& model, View step, double violation, double radius);
  // Takes a step that is known to remove all violation, and so solves the LP.
  void take_feasible(View step, double violation);
  // Whether an elastic predictor gets little of the steering decrease, and that because the
  // objective holds it back. A predictor that has beaten GLPK's tolerances becomes the steering
  // step.
  bool holds_back(const Linearization& model, View predictor, double penalty);

  View step() const { return step_; }
  double decrease() const { return decrease_; }

  // Whether the violation seems stationary; the judge has the last word. `is_curved` says that the
  // predictor ends well inside the box, where curvature uses up a slope that is not quite zero.
  bool is_stationary(bool is_curved) const;
  // The share of the violation that the step removes, for a box of radius 1.
  double promised_share() const { return decrease_ / scale_; }

 private:
  SteeringLp lp_;
  Vector step_;
  double decrease_ = 0;
  double scale_ = -1;  // violation * min(radius, 1); negative if no LP has been solved here
};

}  // namespace weir
