#include "hessian/cliques.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace weir {

Pattern pattern_of_cliques(const Pattern& cliques, int n, Limits& limits) {
  Pattern by_variable;
  std::vector<int> entry_at;
  transpose(cliques, n, by_variable, entry_at);
  Pattern lower{{0}, {}};
  std::vector<int> seen_in_row(n, -1);
  for (int i = 0; i < n; ++i) {
    const auto is_full = [&] { return lower.nonzeros() - lower.starts.back() > i; };
    for (int e = by_variable.starts[i]; e < by_variable.starts[i + 1] && !is_full(); ++e) {
      const int first = cliques.starts[by_variable.columns[e]];
      limits.checkpoint(1 + entry_at[e] - first);
      for (int k = first; k <= entry_at[e]; ++k) {
        const int j = cliques.columns[k];
        if (std::exchange(seen_in_row[j], i) != i) lower.columns.push_back(j);
      }
    }
    std::sort(lower.columns.begin() + lower.starts.back(), lower.columns.end());
    lower.starts.push_back(lower.nonzeros());
  }
  return lower;
}

}  // namespace weir
