// Looks for a start inside the constraints, where the caller's cannot be evaluated. Functions are
// often defined only there, as log(x - 40) is by the row x >= 40.
//
// It takes Newton steps of a barrier method that has no objective: first to meet the rows, and then
// towards their analytic centre, with a proximal term that keeps it near where they were first met.
#pragma once

#include "subproblem/barrier.h"

namespace weir {

class Centering {
 public:
  explicit Centering(Model& model);

  // Moves x to well inside the linear rows and the bounds, with no call of the callbacks. Returns
  // false if it does not meet them.
  bool move_inside_linear_rows(Point& point);
  // Moves x towards the interior of all rows, until everything can be evaluated there. Returns true
  // with the point evaluated and differentiated.
  bool move_until_evaluated(Point& point);

 private:
  bool begin(Point& point, bool only_linear);
  bool evaluate_rows(Point& point);
  bool meets_rows(const Point& point);
  bool find_step(const Point& point);
  bool step(Point& point);

  Model& model_;
  Barrier barrier_;
  BarrierPoint at_;
  BarrierPoint step_;
  BarrierPoint trial_at_;
  Vector residuals_;
  Vector targets_;
  Vector anchor_;  // empty until the rows are met
  Vector pull_;    // the gradient of the proximal term
  bool only_linear_ = true;
  int deepenings_ = 0;
};

}  // namespace weir
