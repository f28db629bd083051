// The primal-dual barrier method of Waechter and Biegler (2005), section 4.3: their Algorithm I on
// a sequence of barrier problems. steps.h has one iteration, barrier_parameter.h the choice of mu,
// and this file the main loop with its phases.
//
// Departures:
// - The switching condition's exponent s_f is 2.3, as in their implementation, though the proof in
//   section 4.3 takes it to be 1.
// - The adaptive rule changes mu, and so empties the filter, in every iteration; the KKT error then
//   guards progress. Its steps have Mehrotra's corrector where that helps.
// - Where the last Newton model has proved accurate, steps are taken on it without evaluations
//   (model_steps.h). They are judged by the model's error at their end, and not by the filter,
//   which they empty.
// - Without bounds, steps that converge only linearly are lengthened (extrapolation.h).
// - The multipliers move by the dual step size, but the rows' by at most twice the primal one.
// - The KKT matrix has a dual regularization, since the variables' bounds are never relaxed.
// - After a few very short steps far from feasibility, a brief restoration is tried.
// - Restoration also starts when a problem has never been feasible and its violation stops falling.
//   At a feasible point, fresh slacks and multipliers take its place.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_interior_point(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
