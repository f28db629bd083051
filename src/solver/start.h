// Finds a point at which a method can start.
#pragma once

#include "model/model.h"

namespace weir {

// Moves each variable by up to this share of max(1, |x_j|), or of its box if that is smaller, and
// off any bound. The same seed gives the same move.
void perturb(const Model& model, double share, int seed, Point& point);

// The same against the gradient of a differentiated point, as far as the bounds allow.
void move_downhill(const Model& model, double share, Point& point);

// Evaluates and differentiates at the caller's x or, if that fails, at points ever further from it.
bool find_start(Model& model, View caller_x, Point& point);

}  // namespace weir
