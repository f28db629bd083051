#include "linalg/geometric_scaling.h"

namespace weir {
namespace {

// The operations that one pass spends on an entry.
constexpr double scaling_work_per_entry = 10;

}  // namespace

GeometricScaling::GeometricScaling(int rows, int columns, Limits& limits)
    : factors(columns + rows, 1), limits_(limits), counts_(columns) {}

// The factors are kept as their logarithms until the end.
void GeometricScaling::improve(const SparseMatrix& matrix, View right_side, int passes) {
  const Span columns = column_factors();
  const Span rows = row_factors();
  for (double& factor : columns) factor = exponent(factor);
  for (int pass = 0; pass < passes; ++pass) {
    limits_.checkpoint(scaling_work_per_entry * length(matrix.values));
    for (int i = 0; i < matrix.rows(); ++i) {
      const SparseRow row = matrix.row(i);
      const bool has_side = !right_side.empty() && right_side[i] != 0;
      double count = has_side ? 1 : 0;
      double sum = has_side ? exponent(std::abs(right_side[i])) : 0;
      for (int e = 0; e < row.size(); ++e) {
        if (row.values[e] == 0) continue;
        sum += exponent(std::abs(row.values[e])) + columns[row.columns[e]];
        ++count;
      }
      rows[i] = -sum / std::max(count, 1.0);
    }
    fill(columns, 0);
    fill(counts_, 0);
    matrix.for_each([&](int i, int j, double value) {
      if (value == 0) return;
      columns[j] -= exponent(std::abs(value)) + rows[i];
      ++counts_[j];
    });
    for (int j = 0; j < length(columns); ++j) columns[j] /= std::max(counts_[j], 1.0);
  }
  for (double& factor : factors) factor = std::exp2(factor);
}

}  // namespace weir
