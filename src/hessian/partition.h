// Divides the functions of a problem without a Hessian among the parts of a plan.
//
// The Jacobian's pattern says in which variables a row can be nonlinear. A probe narrows that to
// those whose derivatives change. A few more show whether a function of many variables is
// separable: a sum of functions of one variable each. A large function that is not, and would make
// the Hessian dense, goes to the remainder.
#pragma once

#include "hessian/second_derivatives.h"

namespace weir {

// Has the source of second derivatives adopt the plan, with the Gauss-Newton matrix for a fit. The
// point is differentiated.
void adopt_partition(const Oracles& oracles, const Point& point);

}  // namespace weir
