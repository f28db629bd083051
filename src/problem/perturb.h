// Moves a point to a nearby one that has none of its zeros and symmetries.
#pragma once

#include "linalg/vector.h"

namespace weir {

// A number in [0.5, 1) that differs from variable to variable, and from seed to seed.
double irregular_fraction(int j, int seed);

// Moves each variable by up to this share of max(1, |x_j|), or of its box if that is smaller, and
// off any bound. The same seed gives the same move.
void perturb(View lower, View upper, double share, int seed, Span x);

// Seed 0 moves all variables up and seed 1 all down, bounds permitting. This seed and the next mix
// the directions.
inline constexpr int first_mixed_seed = 2;

// The share by which to perturb a point to see how the first derivatives change.
inline constexpr double derivative_probe_share = 1e-3;

// The shares, by seed, at which to look for a point where the functions can be evaluated.
inline constexpr double search_distances[] = {1e-2, 1e-2, 1e-1, 1e-1, 1, 1, 1, 1, 10, 10, 99, 99};

}  // namespace weir
