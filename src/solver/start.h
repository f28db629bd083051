// Finds a point at which a method can start.
#pragma once

#include "hessian/second_derivatives.h"

namespace weir {

// Moves each variable of a differentiated point against the gradient, by this share of
// max(1, |x_j|) or half the way to its bound.
void move_downhill(const ScaledProblem& problem, double share, Point& point);

// Evaluates and differentiates at the caller's x. If that fails, it tries in turn: a point well
// inside the linear rows, to which the solve then keeps; points towards the interior of all rows;
// and points ever further from x.
bool find_start(ScaledProblem& problem, const Oracles& oracles, View caller_x, Point& point);

}  // namespace weir
