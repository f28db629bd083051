#include "verdict/terms.h"

namespace weir {

Terms::Terms(const ScaledProblem& problem)
    : residual(problem.n()), multiplier_terms(problem.n()), magnitude(problem.size()) {}

void Terms::gather(const ScaledProblem& problem, const Point& point, View multipliers) {
  const int n = problem.n();
  for (int j = 0; j < n; ++j) {
    residual[j] = point.gradient[j] + multipliers[j];
    multiplier_terms[j] = 0;
    magnitude[j] = std::abs(point.values[j]);
  }
  copy(point.gradient_terms, multiplier_terms);
  for (int k = n; k < problem.size(); ++k) {
    const SparseRow row = point.jacobian.row(k - n);
    double sum = 0;
    for (int e = 0; e < row.size(); ++e) {
      const int j = row.columns[e];
      const double term = row.values[e] * multipliers[k];
      residual[j] += term;
      multiplier_terms[j] += std::abs(term);
      sum += std::abs(row.values[e]) * magnitude[j];
    }
    magnitude[k] = sum;
  }
  const std::vector<int>& fixed = problem.structure().fixed;
  if (fixed.empty()) return;
  const Vector& fixed_values = problem.presolve().reduction().lower;
  for (int k = n; k < problem.size(); ++k) {
    const SparseRow row = point.fixed_jacobian.row(problem.structure().rows[k - n]);
    for (int e = 0; e < row.size(); ++e) {
      magnitude[k] += problem.scaling().factors[k] *
                      std::abs(row.values[e] * fixed_values[fixed[row.columns[e]]]);
    }
  }
}

}  // namespace weir
