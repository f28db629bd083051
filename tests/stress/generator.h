// Random problems whose answer is known by construction. All are convex, so that the planted
// solution is the only one.
#pragma once

#include "stress/rounds.h"
#include "support/problem.h"

namespace weir::test {

class Generator {
 public:
  // With `equalities`, a problem has neither inequalities nor bounds.
  Generator(int seed, bool equalities);

  // Every row is active at the solution. Some have a zero multiplier, some repeat the one before,
  // and there may be more of them than variables. Each function has a factor of up to 10^decades.
  Problem solvable(double decades);
  // The same with two rows that contradict each other.
  Problem infeasible();
  // The same with one more variable, which is in no row and lowers the objective for ever.
  Problem unbounded();
  // A logarithm, root or reciprocal of each variable, in a row or in the objective. The solution's
  // entries are as small as 1e-6, and a start may be as near to the singularity as 1e-15.
  Problem singular();
  // Terms of size 1 beside a quadratic or a linear penalty with a weight of up to 1e12.
  Problem penalized();
  // Adds inactive bounds of up to 1e15, and may move the start to zero or onto a bound.
  void add_bounds(Problem& problem);

  bool chance(double probability) { return draw(engine, 0, 1) < probability; }
  double power_of_ten(double low, double high) { return std::pow(10, draw(engine, low, high)); }

  std::mt19937 engine;
  int n;
  Numbers solution;

 private:
  Numbers vector(double size);

  bool equalities_only_;
  bool linear_;
};

}  // namespace weir::test
