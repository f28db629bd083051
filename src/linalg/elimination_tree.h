// The symbolic analysis that the sparse back ends share.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// The lower triangle with index order[k] moved to k, by rows or by columns. Entry e of the pattern
// becomes entry_of[e].
Pattern reordered(const Pattern& pattern, const std::vector<int>& order, bool by_columns,
                  std::vector<int>& entry_of);

// Row i of L is the set of nodes on the paths from the entries of row i of A up to i.
struct EliminationTree {
  EliminationTree(const Pattern& rows, Limits& limits);

  std::vector<int> parent;
  std::vector<int> height;  // of each column of L, with its diagonal
};

}  // namespace weir
