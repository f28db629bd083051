// The primal-dual barrier method of Waechter and Biegler (2005), section 4.3: their Algorithm I on
// a sequence of barrier problems. subproblem/barrier.h has the steps, barrier_parameter.h the
// choice of mu, and acceptance/filter_line_search.h the search.
//
// With the adaptive rule for mu, a step has Mehrotra's corrector where that makes it longer.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_interior_point(Model& model);

}  // namespace weir
