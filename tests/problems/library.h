// Classic problems with their published starts and optima. "hs" and a number is from W. Hock and
// K. Schittkowski, Test Examples for Nonlinear Programming Codes, 1981.
#pragma once

#include "support/problem.h"

namespace weir::test {

std::vector<Problem> problems_without_rows();
std::vector<Problem> problems_with_equalities();
std::vector<Problem> problems_with_inequalities();

// All of the above.
const std::vector<Problem>& classic_problems();
const Problem& classic(const std::string& name);

// No point has x + y = 1, x >= 2 and y >= 0.
Problem conflicting_rows();
// Solvable, but its row and bounds conflict once linearized at the start, which takes an LP.
Problem needs_steering();
// Minimize x.
Problem unbounded_line();
// Strictly convex in n variables, with a full Hessian and the minimum n at x_j = 1 / j.
Problem coupled(int n);

}  // namespace weir::test
