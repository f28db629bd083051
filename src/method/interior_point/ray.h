// The ray along which an unbounded quadratic program falls, recovered from iterates that have
// diverged. Newton steps cannot follow it far: their rounding errors, which grow with the largest
// variable, spoil the rows that have only small ones.
#pragma once

#include "method/monitor.h"

namespace weir::interior_point {

class Ray {
 public:
  explicit Ray(const Oracles& oracles) : problem_(oracles.problem), evaluator_(oracles.evaluator) {}

  void forget() { direction_.clear(); }
  // Takes the variables that are largest at `far`, if no bound or linearized row at `point` limits
  // their growth, and the objective falls with it.
  void take(const Point& point, View far);
  // Hands the monitor ever further points on the ray from a feasible one, until that ends the run
  // or they stop being feasible and lower. Returns whether the run has ended.
  bool follow(const Iterate& origin, View multipliers, Monitor& monitor);

 private:
  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Vector direction_;  // its largest entry is 1; empty if there is none
};

}  // namespace weir::interior_point
