// Checks the given Jacobian of any vector function against finite differences inside the bounds.
#pragma once

#include <functional>
#include <vector>

#include "linalg/sparse.h"
#include "problem/problem.h"

namespace weir {

struct Mismatch {
  int row;
  int column;
  double given;
  double estimate;
  bool missing;  // from the pattern

  double relative_error() const {
    return std::abs(given - estimate) / std::max(std::abs(given), std::abs(estimate));
  }
};

class ColumnCheck {
 public:
  // Fills in the function's values at x, or returns false.
  using Function = std::function<bool(View x, Span values)>;

  // `columns` is the transposed Jacobian at x, where the function has `values`.
  ColumnCheck(const Problem& problem, Function function, const SparseMatrix& columns, View x,
              View values);

  // Appends what is wrong in column j. Returns false if the function fails at every step.
  bool check(int j, std::vector<Mismatch>& found);

 private:
  bool difference(int j, double step);
  bool agrees() const;
  bool scan_step_lengths(int j);
  double tolerance(int i, double estimate) const;

  const Problem& problem_;
  Function function_;
  const SparseMatrix& columns_;
  Vector x_;
  View values_;
  Vector magnitudes_;  // of the terms of each value, which set its rounding error
  Vector given_;
  Vector near_;  // the values at the two probes
  Vector far_;
  Vector estimate_;         // of the column, at the present step length
  Vector rounding_errors_;  // of estimate_
  Vector previous_;         // estimate_ at the previous step length
  Vector best_;
  Vector uncertainty_;  // of best_
};

}  // namespace weir
