// The Levenberg-Marquardt method as a trust-region method (More, 1978), for a fit whose only
// constraints are bounds. subproblem/fit_step.h has the steps.
//
// Two additions save evaluations. A poor step gets a second-order correction before the radius
// shrinks. And where the residuals are large, the full model of the Hessian takes the place of
// Gauss-Newton's, once it has predicted a step better (Dennis, Gay and Welsch, 1981).
#pragma once

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_levenberg_marquardt(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
