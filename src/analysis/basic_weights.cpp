#include "analysis/basic_weights.h"

namespace weir {
namespace {

// A column of size 1 depends on the earlier ones if elimination leaves no more of it than this.
constexpr double least_pivot = 1e-6;
// A weight that has fallen to this share of its first value counts as zero.
constexpr double spent_weight_share = 1e-6;
// In place of the column of a row that has no pivot yet, or of a row.
constexpr int no_pivot = -1;

// The row without a pivot in which the column is largest, if that is large enough.
int free_pivot_row(View column, const std::vector<int>& basis) {
  int best = no_pivot;
  double largest = least_pivot;
  for (int r = 0; r < length(column); ++r) {
    if (basis[r] != no_pivot || std::abs(column[r]) <= largest) continue;
    largest = std::abs(column[r]);
    best = r;
  }
  return best;
}

// The column is a combination of the basic ones, so its weight can pass to them. Returns the row of
// the basic weight that reaches zero first, or no_pivot if the column's own does.
int pass_weight(View column, const std::vector<int>& basis, double& own, Span weights) {
  int blocking = no_pivot;
  double passed = own;
  for (int r = 0; r < length(column); ++r) {
    if (basis[r] == no_pivot || column[r] >= -least_pivot) continue;
    if (const double room = weights[basis[r]] / -column[r]; room < passed) {
      passed = room;
      blocking = r;
    }
  }
  for (int r = 0; r < length(column); ++r) {
    if (basis[r] != no_pivot)
      weights[basis[r]] = r == blocking ? 0 : std::max(weights[basis[r]] + passed * column[r], 0.0);
  }
  own -= passed;
  return blocking;
}

}  // namespace

Vector basic_weights(std::vector<Vector> columns, Limits& limits) {
  const int count = length(columns);
  Vector sizes(count);
  for (int k = 0; k < count; ++k) {
    sizes[k] = max_norm(columns[k]);
    if (sizes[k] > 0) scale(columns[k], 1 / sizes[k]);
  }
  Vector weights = sizes;
  std::vector<int> basis(columns.front().size(), no_pivot);
  for (int k = 0; k < count; ++k) {
    const Vector& column = columns[k];
    int row = free_pivot_row(column, basis);
    if (row == no_pivot) row = pass_weight(column, basis, weights[k], weights);
    if (row == no_pivot) continue;
    basis[row] = k;
    limits.checkpoint(2.0 * length(column) * (count - k));
    for (int later = k + 1; later < count; ++later) {
      const double factor = columns[later][row] / column[row];
      if (factor == 0) continue;
      add_scaled(columns[later], -factor, column);
      columns[later][row] = factor;
    }
  }
  for (int k = 0; k < count; ++k)
    weights[k] = weights[k] > spent_weight_share * sizes[k] ? weights[k] / sizes[k] : 0;
  return weights;
}

}  // namespace weir
