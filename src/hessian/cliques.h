// A clique is a set of variables that are all coupled, as those of one element or residual are. It
// is a dense block of the Hessian.
#pragma once

#include <algorithm>
#include <span>

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// The lower triangle of the n by n pattern with a dense block for each row of `cliques`. The
// variables of a clique must be in increasing order.
Pattern pattern_of_cliques(const Pattern& cliques, int n, Limits& limits);

// Adds entry(a, b) at (members[a], members[b]) for all b <= a. The pattern has those positions.
void add_clique(SparseMatrix& lower, std::span<const int> members, auto entry) {
  const Pattern& pattern = *lower.pattern;
  for (int a = 0; a < length(members); ++a) {
    auto place = pattern.columns.begin() + pattern.starts[members[a]];
    const auto end = pattern.columns.begin() + pattern.starts[members[a] + 1];
    for (int b = 0; b <= a; ++b, ++place) {
      if (*place != members[b]) place = std::lower_bound(place, end, members[b]);
      lower.values[place - pattern.columns.begin()] += entry(a, b);
    }
  }
}

}  // namespace weir
