#include "linalg/sparse.h"

#include <numeric>

namespace weir {

std::vector<int> sorted_by(const std::vector<int>& items, const std::vector<int>& keys, int range) {
  std::vector<int> next(range + 1, 0);
  for (const int item : items) ++next[keys[item] + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> sorted(items.size());
  for (const int item : items) sorted[next[keys[item]]++] = item;
  return sorted;
}

Pattern compress(const Triplets& triplets, int rows, int columns, std::vector<int>& entry_of) {
  std::vector<int> order;
  order.reserve(triplets.size());
  for (int k = 0; k < triplets.size(); ++k) {
    if (triplets.rows[k] >= 0) order.push_back(k);
  }
  order = sorted_by(sorted_by(order, triplets.columns, columns), triplets.rows, rows);

  Pattern pattern;
  pattern.starts.assign(rows + 1, 0);
  pattern.columns.reserve(order.size());
  entry_of.assign(triplets.size(), -1);
  int last_row = -1;
  for (const int k : order) {
    if (triplets.rows[k] != last_row || triplets.columns[k] != pattern.columns.back()) {
      last_row = triplets.rows[k];
      pattern.columns.push_back(triplets.columns[k]);
      ++pattern.starts[last_row + 1];
    }
    entry_of[k] = pattern.nonzeros() - 1;
  }
  std::partial_sum(pattern.starts.begin(), pattern.starts.end(), pattern.starts.begin());
  return pattern;
}

// Each row of the result is filled from its end, which leaves `starts` at the starts.
void transpose(const Pattern& pattern, int columns, Pattern& result, std::vector<int>& source) {
  result.starts.assign(columns + 1, 0);
  result.columns.resize(pattern.nonzeros());
  source.resize(pattern.nonzeros());
  for (const int j : pattern.columns) ++result.starts[j];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  for (int i = pattern.rows() - 1; i >= 0; --i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      const int place = --result.starts[pattern.columns[k]];
      result.columns[place] = i;
      source[place] = k;
    }
  }
}

}  // namespace weir
