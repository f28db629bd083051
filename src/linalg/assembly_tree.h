// The analysis of a pattern for the multifrontal method: an AMD ordering, and the tree of fronts.
// A front eliminates a supernode, a run of columns whose structures are the same or nearly so.
//
// A row with a zero diagonal is no pivot by itself. Each one that is marked as such is matched
// with a neighbour, and the two are ordered as one.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// Columns are numbered in the order of elimination, and every front comes after its children.
struct AssemblyTree {
  // Throws std::bad_alloc, or Error if the fronts are past what an int can index.
  AssemblyTree(const Pattern& lower_triangle, const std::vector<bool>& zero_diagonal,
               Limits& limits);

  int fronts() const { return length(children); }

  std::vector<int> original;      // the original index of each column
  std::vector<int> first_column;  // front f eliminates first_column[f] to first_column[f + 1]
  std::vector<int> children;      // how many each front has
  Pattern below;                  // row f lists the later columns that front f updates
  Pattern entries;                // row j lists the rows of column j's entries, from j on
  std::vector<int> source;        // for each of those, its place in the original pattern
  size_t factor_size = 0;         // the entries of L, if no pivot is delayed
  int largest_front = 0;
};

}  // namespace weir
