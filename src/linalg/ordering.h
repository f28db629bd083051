// Orders of elimination that keep the factors of a symmetric pattern sparse.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// A row with a zero diagonal cannot be a 1 by 1 pivot. This greedily matches rows that are marked
// as such with unmarked neighbours, and returns the partner of every index, or -1.
std::vector<int> match_zero_diagonals(const Pattern& lower_triangle,
                                      const std::vector<bool>& zero_diagonal);

// Lists the indices in the order of elimination, with partners next to each other: by approximate
// minimum degree (AMD), or by nested dissection where that predicts less work.
std::vector<int> elimination_order(const Pattern& lower_triangle, const std::vector<int>& partner,
                                   Limits& limits);

}  // namespace weir
