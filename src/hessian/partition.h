// Divides the functions of a problem without a Hessian among the parts of a plan.
//
// The Jacobian's pattern says which variables a row can bend in. A probe narrows that to those
// whose slopes change. A few more show whether a function of many variables is a sum of functions
// of one variable each. What is left, and would make the Hessian dense, goes to the remainder.
#pragma once

#include "model/model.h"

namespace weir {

// Has the model adopt the plan, with the Gauss-Newton matrix for a fit. The point is
// differentiated.
void adopt_partition(Model& model, const Point& point);

}  // namespace weir
