// Algorithms 1 and 2 of S. Ulbrich, "On the superlinear local convergence of a filter-SQP method"
// (2002). Both solve a trust-region QP with the exact, possibly indefinite Hessian. Algorithm 1 has
// (h, f) in its filter; Algorithm 2 has (theta, Lagrangian), and so takes full steps near a
// solution with no second-order correction.
//
// Departures:
// - The radius is relative to max(1, |x_j|), and is halved from the length of the step that failed.
// - kappa_Delta is 1e8, which makes the compatibility test (18) almost void: it calls for
//   restoration only once the radius is tiny. In effect, the QP's feasibility alone decides.
// - The bounds on x are hard, and so have no part in theta or in the Lagrangian.
// - At a feasible point, restoration only resets the multipliers.
// - A step that is lost in rounding skips the filter.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_trust_region_filter(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
