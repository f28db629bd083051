// Looks for a start inside the constraints, where the caller's cannot be evaluated. Functions are
// often defined only there, as log(x - 40) is by the row x >= 40.
//
// The linearized rows are solved as a linear program without an objective. An interior-point method
// ends such a program near the analytic centre of what is feasible.
#pragma once

#include "subproblem/quadratic_program.h"

namespace weir {

class Centering {
 public:
  explicit Centering(const Oracles& oracles);

  // Moves x to well inside the linear rows and the bounds, with no call of the callbacks. Returns
  // false if it does not meet them.
  bool move_inside_linear_rows(Point& point);
  // Moves x towards the interior of all rows, until everything can be evaluated there. Returns true
  // with the point evaluated and differentiated.
  bool move_until_evaluated(Point& point);

 private:
  bool find_center(const Point& point);
  bool step_towards_center(Point& point);
  double infeasibility(const Point& point) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  KktSystem system_;
  Barrier barrier_;
  Expansion expansion_;
  QuadraticProgram program_;
  BarrierPoint barrier_point_;
  Point center_;
  Point trial_;
};

}  // namespace weir
