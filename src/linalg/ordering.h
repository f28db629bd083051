// Orders of elimination that keep the factors of a symmetric pattern sparse.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// Ordering or sorting a pattern takes about as long as this many operations for each entry.
inline constexpr double pass_work = 50;

struct Ordering {
  std::vector<int> indices;  // in the order of elimination
  std::vector<int> partner;  // of each index, or -1; partners are next to each other
  // Upper bounds on the entries of L below its diagonal, and on the products that computing them
  // takes. Partners count as one.
  double entries = 0;
  double products = 0;
};

// By approximate minimum degree (AMD), or by nested dissection where that predicts less work. A row
// with a zero diagonal cannot be a 1 by 1 pivot, so those that are marked as such get an unmarked
// neighbour as their partner.
Ordering find_ordering(const Pattern& lower_triangle, const std::vector<bool>& zero_diagonal,
                       Limits& limits);

}  // namespace weir
