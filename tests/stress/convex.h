// Random convex problems of 2 to 12 variables, whose outcome and optimal value are known.
//
// Each is built around a point p that meets all rows and bounds.
//   optimal     The objective's linear part makes p a KKT point, and so a global minimum.
//   infeasible  One more row is added. A positive combination of it and of rows and bounds that are
//               active at p is convex, has no slope at p and is positive there, so everywhere.
//   unbounded   No row rises along a ray from p, and the objective falls linearly. The ray's
//   entries
//               are 0, 1 and -1, and coefficients are multiples of 1/16, so this is exact.
#pragma once

#include "support/units.h"
#include "weir.h"

namespace weir::test {

// Linear, quadratic and quadratically constrained programs, geometric programs in their convex form
// (logarithms of sums of exponentials), and problems with terms x log x.
enum class ConvexFamily { lp, qp, qcqp, gp, entropy };

struct ConvexProblem {
  // Its name lists its traits: degenerate (zero multipliers and repeated rows) or not, in other
  // units or not, its kind of start, the margin of a conflict and whether a ray is along an axis.
  Problem problem;
  // The units to pose it in. They are powers of two, and so add no rounding.
  Units units;
  // One flag for each row.
  std::vector<int> linear;
};

// The outcome is WEIR_OK, WEIR_INFEASIBLE or WEIR_UNBOUNDED.
ConvexProblem convex_problem(int seed, ConvexFamily family, weir_status outcome);

}  // namespace weir::test
