// What the next Newton or QP step would still change, as an error to be compared with tol.
//
// Small residuals do not show that a point is near a solution: a long flat valley has small slopes,
// and a barrier keeps many small gaps open. The step does show it. A method may have shortened it
// by regularization, so it is followed further, for as long as the true curvature and the bounds
// let the Lagrangian fall.
//
// At tol = 1e-8 the step may change the objective by 1e-6 of its size. It may move a variable by
// 1e-3 of its size, or by any amount if that gains less than 1e-14 of the objective's size, as
// where the solution is not unique.
#pragma once

#include "verdict/residuals.h"

namespace weir {

class NextStep {
 public:
  NextStep(const ScaledProblem& problem, const Terms& terms, const Sizes& sizes,
           const ResidualMeter& meter);

  // The terms, sizes and residuals are those of this point and the step's multipliers.
  double error(const Iterate& point, View step, View multipliers);
  // step'H step. A quasi-Newton step ends at its model's minimum, and no better curvature is known.
  double curvature(const Iterate& point, View step);
  // The error of the step of any one variable onto its nearly active bound. Next to a pole, as of
  // log(x) at 0, that step is tiny and still lowers the objective much.
  double error_of_gaps(const Point& point, View multipliers) const;

 private:
  // The rounding errors of the directional derivative along the step, and of the objective.
  struct Rounding {
    double slope = 0;
    double objective = 0;
  };
  // The predicted decrease of the Lagrangian, and the largest move of a variable relative to its
  // size.
  struct Prediction {
    double gain = 0;
    double move = 0;
  };

  Rounding rounding_along(const Point& point, View step) const;
  Prediction follow_ray(const Point& point, View step, double descent, double curvature) const;
  double variable_size(const Point& point, int j) const;
  double largest_move(const Point& point, View step, View gradient) const;
  double longest_feasible_step(const Point& point, View step) const;

  const ScaledProblem& problem_;
  const Terms& terms_;
  const Sizes& sizes_;
  const ResidualMeter& meter_;
  Vector hessian_step_;  // H step
};

}  // namespace weir
