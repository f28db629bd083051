#include "linalg/elimination_tree.h"

namespace weir {

Pattern reordered(const Pattern& pattern, const std::vector<int>& order, bool by_columns,
                  std::vector<int>& entry_of) {
  const int n = pattern.rows();
  std::vector<int> place(n);
  for (int k = 0; k < n; ++k) place[order[k]] = k;
  Triplets triplets{std::vector<int>(pattern.nonzeros()), std::vector<int>(pattern.nonzeros())};
  for (int i = 0; i < n; ++i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      const auto [low, high] = std::minmax(place[i], place[pattern.columns[k]]);
      triplets.rows[k] = by_columns ? low : high;
      triplets.columns[k] = by_columns ? high : low;
    }
  }
  return compress(triplets, n, n, entry_of);
}

EliminationTree::EliminationTree(const Pattern& rows, Limits& limits)
    : parent(rows.rows(), -1), height(rows.rows(), 1) {
  std::vector<int> visited_by(rows.rows(), -1);
  for (int i = 0; i < rows.rows(); ++i) {
    visited_by[i] = i;
    int visits = 0;
    for (int j : rows.row(i)) {
      for (; visited_by[j] != i; j = parent[j]) {
        if (parent[j] < 0) parent[j] = i;
        visited_by[j] = i;
        ++height[j];
        ++visits;
      }
    }
    limits.setup_checkpoint(visits);
  }
}

}  // namespace weir
