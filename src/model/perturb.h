// Moves a point to a nearby one that has none of its zeros and symmetries.
#pragma once

#include "linalg/vector.h"

namespace weir {

// Moves each variable by up to this share of max(1, |x_j|), or of its box if that is smaller, and
// off any bound. The same seed gives the same move.
void perturb(View lower, View upper, double share, int seed, Span x);

// The shares, by seed, at which to look for a point where the functions can be evaluated.
inline constexpr double widening_shares[] = {1e-2, 1e-2, 1e-1, 1e-1, 1, 1, 1, 1, 10, 10, 99, 99};

}  // namespace weir
