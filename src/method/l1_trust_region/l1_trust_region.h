// The nonmonotone Algorithm 4.1 of Gould and Robinson, "A second derivative SQP method: local
// convergence" (2008), which minimizes the l1 penalty function in a trust region. steps.h has the
// trial step, and this file the ratio test and the radius.
//
// Departures: radii are relative to max(1, |x_j|), and a radius that shrinks starts from the length
// of the step that failed. No step goes to a far larger violation. A success after
// failures gets back the radius that they began with.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_l1_trust_region(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
