// The Schur complement update C -= L D L' of a front, which is most of the arithmetic of a sparse
// factorization. It is not left to dgemm, because most fronts are so small that a call costs more
// than its work, and because only a triangle is needed.
#pragma once

#include <cstddef>

#include "core/limits.h"

namespace weir {

// Columns of L from some row on, each with room for a Pack beyond its last row, and their blocks of
// D. couplings[k] joins pivots k and k + 1, and couplings[-1] can be read.
struct PivotColumns {
  const double* entries;
  size_t stride;
  int count;
  const double* diagonal;
  const double* couplings;
};

// A lower trapezoid whose first row is that of the pivot columns. What lies above its diagonal is
// spoiled, as is the rest of the last Pack of each column, unless L is zero there.
struct Trapezoid {
  double* entries;
  size_t stride;
  int rows;
  int columns;
  bool is_blank = false;  // if so, it is taken as zero and overwritten without being read
};

void subtract_products(const PivotColumns& pivots, const Trapezoid& target, Limits& limits,
                       int threads);

}  // namespace weir
