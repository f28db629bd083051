// The steering LP, (2.2) of Gould, Loh and Robinson: minimize the linearized violation l^v(s) over
// the box. This is the only caller of GLPK.
//
// GLPK keeps one environment per thread, and can only recover from an error by destroying it. So
// each LP gets a fresh environment; where the host has one on this thread, it gets another thread.
#pragma once

#include "subproblem/linearization.h"

namespace weir {

class SteeringLp {
 public:
  explicit SteeringLp(int n) : indices_(2 * n + 3), entries_(2 * n + 3) {}

  // Returns false, with a zero step, if GLPK fails.
  bool solve(const Linearization& model, Span step);

 private:
  enum class Outcome { solved, failed, environment_taken };

  Outcome solve_on_this_thread(const Linearization& model, Span step);
  bool build_and_solve(const Linearization& model, Span step);

  std::vector<int> indices_;
  Vector entries_;
};

}  // namespace weir
