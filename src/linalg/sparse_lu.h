// Solves square sparse systems by Gaussian elimination, row by row, with the largest entry of each
// row as its pivot (Gilbert and Peierls, 1988). No scaling of the rows changes the pivots.
//
// It suits matrices whose factors stay sparse, such as the Jacobians of flowsheets and of steps in
// time, and gives up on others.
#pragma once

#include <vector>

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

class SparseLu {
 public:
  // The system consists of these rows of the pattern, which are as many as it has columns.
  SparseLu(const Pattern& pattern, const std::vector<int>& rows, Limits& limits);

  // Entries are compared after each column has been multiplied by its size. Returns false if the
  // matrix is singular; or if it needs too much work, and then at once from that call on.
  bool factor(const SparseMatrix& matrix, View sizes);
  // The right side has an entry for each row of the pattern.
  void solve(View right_side, Span x);

 private:
  // Sparse vectors, one for each step of the elimination.
  struct Steps {
    std::vector<int> starts;
    std::vector<int> indices;
    Vector values;

    void clear();
    void add(int index, double value);
    void end_step() { starts.push_back(length(indices)); }
    SparseRow operator[](int step) const;
  };

  void find_reach(SparseRow row, int step);
  double eliminate();
  bool choose_pivot(int step);

  Limits& limits_;
  std::vector<int> order_;  // the rows
  double most_work_;
  bool has_given_up_ = false;
  Vector sizes_;

  Steps lower_;  // the multiples of earlier steps that were subtracted
  Steps upper_;  // what was left of the row, over its pivot, by column
  Vector pivots_;
  std::vector<int> pivot_columns_;
  std::vector<int> pivot_steps_;  // of each column, or -1

  // The row that is being eliminated: its columns, each after all that it changes; its entries; and
  // the sum of the absolute terms of each.
  std::vector<int> reach_;
  Vector entries_;
  Vector terms_;
  std::vector<int> visited_;               // the last step that reached each column
  std::vector<std::pair<int, int>> path_;  // columns, and how many of their successors are done
};

}  // namespace weir
