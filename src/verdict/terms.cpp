#include "verdict/terms.h"

namespace weir {

Terms::Terms(const Model& model)
    : residual(model.n()), multiplier_terms(model.n()), magnitude(model.size()) {}

void Terms::gather(const Model& model, const Point& point, View multipliers) {
  const int n = model.n();
  for (int j = 0; j < n; ++j) {
    residual[j] = point.gradient[j] + multipliers[j];
    multiplier_terms[j] = 0;
    magnitude[j] = std::abs(point.values[j]);
  }
  copy(point.gradient_terms, multiplier_terms);
  for (int k = n; k < model.size(); ++k) {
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
  const std::vector<int>& fixed = model.structure().fixed;
  if (fixed.empty()) return;
  const Vector& fixed_values = model.presolve().reduction().lower;
  for (int k = n; k < model.size(); ++k) {
    const SparseRow row = point.fixed_jacobian.row(model.structure().rows[k - n]);
    for (int e = 0; e < row.size(); ++e) {
      magnitude[k] += model.scaling().factors[k] *
                      std::abs(row.values[e] * fixed_values[fixed[row.columns[e]]]);
    }
  }
}

}  // namespace weir
