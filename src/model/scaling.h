// Chooses the units of the scaled problem from what is known at the starting point.
#pragma once

#include "model/model.h"

namespace weir {

// `start` has been evaluated and differentiated in the unscaled model.
void choose_scaling(Model& model, const Point& start, Scaling& scaling);

}  // namespace weir
