// Algorithm 1 of Gould, Loh and Robinson, "A nonmonotone filter SQP method: local convergence and
// numerical results", SIAM J. Optim. 25 (2015). directions.h has the steps, acceptance/pairs.h the
// tests on them, and this file the watchdog and the line search.
//
// An iteration has two steps: the search direction s, along which a line search is sure to succeed,
// and the accelerator s^a, which uses the true Hessian and converges fast.
//
// Departures, to save evaluations:
// - The watchdog does not follow a step to where an evaluation fails, the objective soars or the
//   violation passes its limit, nor, in a cautious run, a long step.
// - The line search interpolates instead of halving. It tries a few sizes along s^a and then goes
//   on along s, instead of trying both at each size.
// - After a shortened step the multipliers move by the same share.
// - Where the steps converge only linearly, a multiple of s^a is tried first (extrapolation.h).
// - With noisy functions, the box shrinks once the steps gain nothing but raise the violation.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

// The second is the paper's PenSQO: the same steps, accepted by the penalty function alone.
enum class SqpVariant { filter, penalty_only };
enum class Storage { dense, sparse };

std::unique_ptr<Method> make_filter_sqp(const Oracles& oracles, SharedKktSystem& kkt,
                                        SqpVariant variant, Storage storage);

}  // namespace weir
