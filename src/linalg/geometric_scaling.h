// Curtis and Reid's scaling of a sparse matrix, which minimizes the squared logarithms of the
// scaled entries, and so does not depend on the units that the matrix comes in. It is found by
// alternating passes over the rows and the columns.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

class GeometricScaling {
 public:
  GeometricScaling(int rows, int columns, Limits& limits);

  // Improves the factors by this many passes, starting from those of the columns. `right_side` is
  // one more column, whose factor is 1; it may be empty.
  void improve(const SparseMatrix& matrix, View right_side, int passes);

  Span column_factors() { return Span(factors).first(counts_.size()); }
  Span row_factors() { return Span(factors).subspan(counts_.size()); }

  // Of the columns, then of the rows: a scaled entry is the entry times both of its factors.
  Vector factors;

 private:
  Limits& limits_;
  Vector counts_;
};

}  // namespace weir
