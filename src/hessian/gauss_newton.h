// J'J as the Hessian of a fit's objective. It lacks the residuals' own curvature, which elements
// supply. A residual in so many variables that its block would not be sparse is left to the
// remainder.
#pragma once

#include "evaluation/evaluator.h"
#include "hessian/cliques.h"

namespace weir {

class GaussNewton final : public HessianSource {
 public:
  GaussNewton(const ScaledProblem& problem, int longest_row)
      : problem_(problem), longest_row_(longest_row) {}

  bool add_to(SparseMatrix& hessian, const Point& point, View /*multipliers*/,
              double objective_weight) override {
    const double weight = objective_weight * problem_.scaling().objective;
    for (int i = 0; weight != 0 && i < length(point.residuals); ++i) {
      const SparseRow row = point.residual_jacobian.row(i);
      if (row.size() > longest_row_) continue;
      problem_.limits().checkpoint(2.0 * row.size() * row.size());
      add_clique(hessian, row.columns,
                 [&](int a, int b) { return weight * row.values[a] * row.values[b]; });
    }
    return true;
  }

 private:
  const ScaledProblem& problem_;
  int longest_row_;
};

}  // namespace weir
