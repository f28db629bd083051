// Random problems of 2 to 6 variables on which iterates tend to run off to where rounding hides a
// violation or a slope. Their data are small integers, so the outcome is exact in floating point.
// All rows are linear, and the start is zero.
#pragma once

#include <random>

#include "support/problem.h"

namespace weir::test {

// Infeasible: the last row contradicts the sum of the others. Some rows are equalities, and some
// variables have a bound at 0. `parallel` is a multiple of one row, and `singular` is convex.
enum class ClashObjective { zero, parallel, linear, singular };
Problem clashing_rows(std::mt19937& engine, ClashObjective objective);

// Unbounded: a convex quadratic that falls along a direction in which it has no curvature. If it is
// `constrained`, it has rows or bounds that some point meets, and that leave this direction free.
// The two forms round differently: far along the ray, the terms of x'Qx are huge and cancel.
enum class QuadraticForm { squares, expanded };
Problem falling_trough(std::mt19937& engine, QuadraticForm form, bool constrained);

}  // namespace weir::test
