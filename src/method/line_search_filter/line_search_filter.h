// Algorithm I of Waechter and Biegler (2005) as the active-set SQP method of their section 4.2,
// with second-order corrections, and on request with the Lagrangian in the filter (section 4.1).
//
// The paper leaves open how the QP (58) is made convex. Here it is solved as in
// subproblem/sqp_step.h, inside a box that adapts to the accepted steps. A QP that is infeasible
// even in a much larger box is "not sufficiently consistent", and calls for restoration.
//
// Departures, beside those of acceptance/filter_line_search.h:
// - Where the step of the QP with the true Hessian starts uphill and the convex predictor does not,
//   the search follows the predictor.
// - A failed search at a point that is feasible within the tolerance ends the run.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_line_search_filter(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
