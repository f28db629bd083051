// The steering LP, (2.2) of Gould, Loh and Robinson: minimize the linearized violation l^v(s) over
// the box. This is the only use of GLPK.
#pragma once

#include "subproblem/glpk_environment.h"
#include "subproblem/linearization.h"

namespace weir {

class SteeringLp final : private GlpkTask {
 public:
  SteeringLp(int n, Limits& limits) : limits_(limits), indices_(2 * n + 3), entries_(2 * n + 3) {}

  // Returns false, with a zero step, if GLPK fails.
  bool solve(const Linearization& model, Span step);

 private:
  bool run() override;

  Limits& limits_;
  const Linearization* model_ = nullptr;
  Span step_;
  std::vector<int> indices_;
  Vector entries_;
};

}  // namespace weir
