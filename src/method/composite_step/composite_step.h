// Algorithm 2 of Jin (2013), a composite-step trust-region method with a nonmonotone filter, for
// equality constraints only. subproblem/composite.h has the step, and
// acceptance/nonmonotone_filter.h the tests on it.
//
// Departures:
// - H is the Hessian of the Lagrangian, where the paper models that of the objective alone and so
//   converges only linearly. Without a Hessian callback it is the model of hessian/bfgs.h, which
//   adds self-scaling and symmetric rank-one updates to the paper's plain BFGS.
// - The paper has no test for infeasibility. Here restoration takes over when the violation stops
//   falling, and reports a stationary point of it.
// - The radius shrinks from the length of the step that failed.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_composite_step(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
