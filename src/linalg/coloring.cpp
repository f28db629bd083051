#include "linalg/coloring.h"

namespace weir {

// Greedy coloring: each column joins the first group with which it shares no row. Row i is used by
// all groups below leading_groups[i] and by later_groups[i], so that a dense row costs linear time.
Pattern group_columns(const Pattern& by_column, int rows, Limits& limits) {
  const int n = by_column.rows();
  std::vector<std::vector<int>> later_groups(rows);
  std::vector<int> leading_groups(rows, 0);
  std::vector<int> barred_for(n + 1, -1);
  Triplets members;
  int count = 0;
  for (int j = 0; j < n; ++j) {
    int group = 0;
    for (const int i : by_column.row(j)) {
      limits.setup_checkpoint(1 + length(later_groups[i]));
      group = std::max(group, leading_groups[i]);
      for (const int used : later_groups[i]) barred_for[used] = j;
    }
    while (barred_for[group] == j) ++group;
    for (const int i : by_column.row(j)) {
      group == leading_groups[i] ? void(++leading_groups[i]) : later_groups[i].push_back(group);
      while (std::erase(later_groups[i], leading_groups[i]) > 0) ++leading_groups[i];
    }
    members.add(group, j);
    count = std::max(count, group + 1);
  }
  std::vector<int> unused;
  return compress(members, count, n, unused);
}

}  // namespace weir
