// The terms that make up the KKT conditions at one point, gathered in one pass. A residual is small
// or large only relative to the terms that it is the sum of.
#pragma once

#include "evaluation/point.h"

namespace weir {

struct Terms {
  explicit Terms(const ScaledProblem& problem);

  void gather(const ScaledProblem& problem, const Point& point, View multipliers);

  Vector residual;          // grad f + J'y + z
  Vector multiplier_terms;  // |J|'|y|, plus |J|'|r| for the residuals of a fit
  // Stacked: |x_j| for a variable, and sum_j |J_ij x_j| for a row, the fixed variables included.
  Vector magnitude;
};

}  // namespace weir
