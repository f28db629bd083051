// Looks for a step of any length that reduces the violation, whatever the units.
//
// A method looks for steps only nearby, and weights the rows by their scaling. This test has no
// trust region, and asks for a step that reduces the linearized violation of every violated row by
// the same small share, which does not depend on weights. That is an LP, solved with rows and
// columns equilibrated. If there is such a step, it is tried on the real functions, at step lengths
// that grow up to 1, so that no trial lies far beyond one that has succeeded. A step may fail only
// because it relies on a Jacobian entry that has nearly vanished, so the LP is then solved again
// with the variables that it has moved held fixed.
#pragma once

#include "hessian/second_derivatives.h"
#include "linalg/geometric_scaling.h"
#include "subproblem/steering_lp.h"
#include "verdict/residuals.h"

namespace weir {

class ViolationSearch {
 public:
  // The meter is kept up to date by its owner.
  ViolationSearch(const Oracles& oracles, const ResidualMeter& meter);

  // The meter must have measured `point` last. If a step clearly reduces the violation, adds it to
  // x, without evaluating there, and returns true.
  bool move_lower(Point& point);

 private:
  void set_targets(const Point& point);
  void equilibrate(const Point& point);
  bool linearize(const Point& point);
  bool find_step(double budget);
  double weighted_violation(const Point& point) const;
  double follow_step(const Point& point);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const ResidualMeter& meter_;
  SteeringLp lp_;
  Linearization linear_;
  Point trial_;
  Vector targets_;  // stacked: the wanted decrease of each row's violation
  GeometricScaling scaling_;
  // Stacked: the LP's row is the problem's times its factor, and the LP's variable is the step over
  // its factor.
  Vector& factors_ = scaling_.factors;
  Vector step_;
};

}  // namespace weir
