// Random convex problems with linear rows, whose optimum is known by construction, and that have
// what real models have: rows that force variables onto their bounds, dependent equalities, an
// equality written as two inequalities, a free variable split in two, singleton, duplicate and
// redundant rows, and more active rows than variables. The planted multipliers are at most 2.
#pragma once

#include "support/problem.h"

namespace weir::test {

enum class Objective { linear, quadratic, quartic };

Problem degenerate_problem(int seed, Objective objective);

// The row a'x + constant.
Formula linear_formula(Numbers slopes, double constant = 0);

}  // namespace weir::test
