// Finds active rows whose gradients depend on one another, or on those of active bounds: weights w
// for which sum w_k a_k is next to nothing beside its terms, where a_k is the gradient of index k.
// Multipliers that have grown huge are such weights. Failing that, Gram-Schmidt looks for some
// among the active rows, if they are few.
#pragma once

#include "evaluation/point.h"

namespace weir {

// Describes them, or is empty. The point has derivatives, and the multipliers are scaled.
Line find_dependent_rows(const ScaledProblem& problem, const Point& point, View multipliers);

}  // namespace weir
