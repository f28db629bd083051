// The steering step of the two methods that have one: how far the linearized violation can fall
// inside the box. It tells a penalty that is too small from a violation that is stationary.
#pragma once

#include "method/monitor.h"
#include "subproblem/steering_lp.h"

namespace weir {

class Steering {
 public:
  // A method takes the violation to be stationary, and leaves the verdict to the judge, if its
  // slope as a share of itself is below the first of these; or below the second,
  // where its curvature ends the predictor inside the box; or below the third, after a stall.
  static constexpr double flat_slope = 1e-12;
  static constexpr double curved_slope = 1e-7;
  static constexpr double stalled_slope = 1e-3;

  Steering(int n, Limits& limits) : lp_(n, limits), step_(n) {}

  // Solves the LP.
  void compute(const Linearization& model, double violation, double radius, Monitor& monitor);
  // Takes a step that is known to remove all violation, and so solves the LP.
  void take_feasible(View step, double violation);
  // Whether an elastic predictor gets little of the steering decrease, and that because the
  // objective holds it back. A predictor that has beaten GLPK's tolerances becomes the steering
  // step.
  bool holds_back(const Linearization& model, View predictor, double penalty);

  View step() const { return step_; }
  double decrease() const { return decrease_; }
  bool slope_below(double slope) const { return decrease_ <= slope * scale_; }

 private:
  SteeringLp lp_;
  Vector step_;
  double decrease_ = 0;
  double scale_ = -1;  // negative where the decrease shows nothing
};

}  // namespace weir
