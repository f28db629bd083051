// The steering LP, (2.2) of Gould, Loh and Robinson: minimize the linearized violation l^v(s) over
// the box. This is the only use of GLPK.
#pragma once

#include <optional>

#include "subproblem/glpk_environment.h"
#include "subproblem/row_generation.h"

namespace weir {

class SteeringLp final : private GlpkTask {
 public:
  SteeringLp(int n, Limits& limits)
      : limits_(limits), indices_(row_capacity(n)), entries_(row_capacity(n)) {}

  // From now on, an LP starts from the last one's basis. Forgets any earlier basis.
  void keep_bases() {
    keeps_bases_ = true;
    basis_.clear();
  }
  // Returns false, with a zero step, if GLPK fails. Gives the rows' multipliers too, if asked.
  bool solve(const Linearization& model, Span step, Span multipliers = {});

 private:
  // A row has two columns for each variable and two elastic ones, and GLPK counts from 1.
  static int row_capacity(int n) { return 2 * n + 2 + 1; }

  bool solve_whole(const Linearization& model, Span step, Span multipliers);
  bool run() override;

  Limits& limits_;
  const Linearization* model_ = nullptr;
  Span step_;
  Span multipliers_;
  std::optional<RowGeneration> generation_;
  std::optional<QpSolution> generated_;
  std::vector<int> indices_;
  Vector entries_;
  bool keeps_bases_ = false;
  std::vector<int> basis_;  // the statuses of the rows, and then of the columns
};

}  // namespace weir
