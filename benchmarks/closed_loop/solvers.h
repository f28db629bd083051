// The two routes to a solver: weir.h, and Ipopt's C interface in a library loaded at run time.
// Either keeps one handle for all its solves, and both get the same callbacks.
#pragma once

#include <memory>
#include <vector>

#include "closed_loop/arguments.h"
#include "closed_loop/shooting.h"

namespace weir::closed_loop {

// The variables, and the multipliers of the rows and of the bounds.
struct Iterate {
  std::vector<double> x, y, z_lower, z_upper;
};

// Times are elapsed times.
struct Outcome {
  bool solved;
  int iterations;
  double total_microseconds;
  // The total without the callbacks.
  double solver_microseconds;
};

class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  // Replaces the start in `iterate` by the result. Its multipliers are read only if `warm`.
  virtual Outcome solve(Iterate& iterate, bool warm) = 0;
};

// The problem must outlive the solver. A library that cannot be used and an option that is refused
// throw std::runtime_error, here or in a solve.
std::unique_ptr<Solver> make_solver(ShootingProblem& problem, const Arguments& arguments);

}  // namespace weir::closed_loop
