// The factorization A = U'U of a positive definite matrix, and solves with a triangle.
#pragma once

#include "core/limits.h"
#include "linalg/matrix.h"

namespace weir {

// Overwrites the upper triangle of a with U. Returns false, leaving it spoiled, if a pivot is not
// positive or not finite. The strict lower triangle is neither read nor written.
bool cholesky(Matrix& a, Limits& limits);

// Overwrites an upper triangle with its inverse.
void invert_upper(Matrix& u, Limits& limits);

// Solve U x = b and U'x = b in place, with the leading x.size() rows and columns of u.
inline void solve_upper(const Matrix& u, Span x) {
  for (int j = length(x) - 1; j >= 0; --j) {
    if (x[j] == 0) continue;
    x[j] /= u(j, j);
    add_scaled(x.first(j), -x[j], u.column(j));
  }
}

inline void solve_upper_transposed(const Matrix& u, Span x) {
  for (int j = 0; j < length(x); ++j) x[j] = (x[j] - dot(x.first(j), u.column(j))) / u(j, j);
}

}  // namespace weir
