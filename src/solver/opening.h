// Reads from the start which method should make the first run under `auto`.
#pragma once

#include "hessian/second_derivatives.h"

namespace weir {

enum class Opening {
  usual,
  equations,  // the objective has neither slope nor curvature, so it may be constant
  // Products of variables vanish on their bounds, as flows times fractions do at zero. An
  // active-set method sees no gain in leaving such a corner, while a barrier begins inside it. Or a
  // violated row
  // has lost all its slopes; an active-set method would soon lead back to such a corner.
  interior,
  // The start comes with multipliers, and the Hessian is exact, so Newton's steps may be enough.
  warm,
};

// The start is evaluated and differentiated. If a violated or active row has lost all its slopes
// there, as the distance of two points that coincide has, no step could reduce it; the start is
// then moved. So it is where products vanish.
Opening choose_opening(const Oracles& oracles, bool is_cold, Iterate& start);

}  // namespace weir
