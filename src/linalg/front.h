// One dense front of the multifrontal method, and its partial LDL' factorization with threshold
// pivoting (Duff and Reid). Pivots are 1 by 1 or 2 by 2, and come from the leading, fully summed
// columns only; one that offers no stable pivot is left for the parent front.
#pragma once

#include "linalg/matrix.h"
#include "linalg/symmetric_solver.h"

namespace weir {

class Front {
 public:
  Front(int expected_size, Limits& limits);

  // Makes the lower triangle zero, at the size of `indices`.
  void clear();

  // Returns the number of columns that were eliminated, which now come first. They hold L below the
  // diagonal and the inverse of D on it; the rest of the triangle holds the Schur complement.
  int eliminate(int fully_summed, const Pivoting& pivoting, Inertia& inertia);

  // The entry of D's inverse below the diagonal, which is 0 but for a 2 by 2 pivot.
  double coupling(int k) const { return coupling_[k]; }

  std::vector<int> indices;
  Matrix matrix;

 private:
  struct Scan {
    double largest = 0;  // of the column, off the diagonal
    int partner = -1;    // the panel's row with the largest entry
  };

  double entry(int i, int j) const { return i >= j ? matrix(i, j) : matrix(j, i); }
  Scan scan(int j, int skipped) const;
  double pair_growth(int j, int partner) const;
  void try_pivot(int j, const Pivoting& pivoting, Inertia& inertia);
  void move_to(int target, int j);
  void pivot_single(Inertia& inertia);
  void pivot_pair(Inertia& inertia);
  void update_beyond_panel();

  Limits& limits_;
  Vector coupling_;
  Matrix unscaled_;  // L D, for the rows beyond the panel
  int done_ = 0;
  int panel_start_ = 0;
  int panel_end_ = 0;   // pivots come from the columns before this
  int update_end_ = 0;  // and the columns before this are updated at each pivot
};

}  // namespace weir
