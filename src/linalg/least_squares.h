// Dense factorizations for least squares. Neither forms A'A, which would lose half the digits.
#pragma once

#include "core/limits.h"
#include "linalg/matrix.h"
#include "linalg/sparse.h"

namespace weir {

// The triangle R of A = QR, by Householder reflections. A is taken in row by row, and never stored.
class TriangularFactor {
 public:
  TriangularFactor(int columns, Limits& limits);

  void clear();
  // `last` is added to the row's last column, so that this column can hold a right-hand side.
  void add_row(SparseRow row, double last = 0);
  // R of the rows so far. Its strict lower triangle is zero.
  const Matrix& triangle();

 private:
  void absorb_block();

  Limits& limits_;
  Matrix triangle_;
  Matrix block_;  // the rows that R has yet to take in
  int waiting_ = 0;
};

// The singular value decomposition, by one-sided Jacobi rotations (Hestenes, 1958). Overwrites a
// with A V, whose columns are orthogonal and have the singular values as their lengths.
void decompose_singular(Matrix& a, Matrix& v, Limits& limits);

}  // namespace weir
