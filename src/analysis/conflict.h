// A small set of rows and bounds that cannot hold together near a minimum of the violation.
//
// There the multipliers satisfy J'y + z = 0, while the gap sum y_i (c_i - bound_i) is positive. So
// no step meets the linearizations of the rows and bounds whose multipliers are not zero. That
// certificate is made smaller in three stages, each kept only if the result is still a certificate:
//
//   1. Rows whose multipliers are negligible are dropped.
//   2. Of the groups of rows that share no variable, the smallest violated one is kept.
//   3. If it is cheap, the weights move to a vertex of the set of certificates. No member of a
//      vertex can be left out (Gleeson and Ryan, 1990).
#pragma once

#include "evaluation/evaluator.h"
#include "verdict/solution.h"

namespace weir {

// Stacked weights in the caller's units: zero outside the set, and positive for upper bounds.
// Evaluates the rows and their Jacobian once. If that fails, or a limit forbids it, the weights are
// the multipliers.
Vector find_conflict(Evaluator& evaluator, const Solution& minimum);

}  // namespace weir
