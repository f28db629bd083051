// The fully summed columns of one front of the multifrontal method, and their LDL' factorization
// with threshold pivoting (Duff and Reid). Pivots are 1 by 1 or 2 by 2. A column that offers no
// stable pivot is either left for the parent front, or has its diagonal perturbed.
#pragma once

#include "linalg/schur_update.h"
#include "linalg/symmetric_solver.h"

namespace weir {

// How to pivot on the columns of an assembly tree.
struct PivotRule {
  Pivoting pivoting;
  bool perturbs;                  // whether unstable pivots are perturbed, rather than delayed
  std::span<const int> original;  // the index of each column in the matrix

  // The static pivot that replaces an unstable one: threshold * largest, with the sign expected of
  // the column. `largest` is the size of the column's largest off-diagonal entry.
  double perturbed_pivot(int column, double largest) const;
};

class Front {
 public:
  explicit Front(Limits& limits) : limits_(limits) {}

  // Makes room for this many columns of this height.
  void reserve(int columns, int rows);
  // Zeroes the fully summed columns, which `indices` lists, and the `rows_below` rows under them.
  void clear(int rows_below);
  int summed() const { return length(indices); }
  int size() const { return size_; }
  // Each column is followed by a Pack of zeros.
  double* column(int j) { return entries_.data() + j * stride_; }
  const double* column(int j) const { return entries_.data() + j * stride_; }

  // Returns the number of columns that were eliminated, which now come first. They hold L below the
  // diagonal, and the others hold their Schur complement.
  int eliminate(const PivotRule& rule, Inertia& inertia);
  // Stores -L D L' for the rows below the fully summed ones.
  void write_update(double* update, size_t stride) const;
  // The diagonal of D's inverse, and the entries below it, which are 0 outside 2 by 2 pivots.
  double inverse_diagonal(int k) const { return column(k)[k]; }
  double inverse_coupling(int k) const { return inverse_couplings_[k]; }

  std::vector<int> indices;
  int threads = 1;  // that may share a large update

 private:
  struct Scan {
    double largest = 0;  // of the column, off the diagonal
    int partner = -1;    // the window's row with the largest entry
  };

  double entry(int i, int j) const { return i >= j ? column(j)[i] : column(i)[j]; }
  PivotColumns pivot_columns(int first, int first_row) const;
  void update_columns(int first, int end);
  void eliminate_window(const PivotRule& rule, Inertia& inertia);
  void take_diagonal_pivots(const Pivoting& pivoting, Inertia& inertia, int at_least);
  Scan scan(int j, int skipped) const;
  double pair_growth(int j, int partner) const;
  bool try_pivot(int j, const PivotRule& rule, Inertia& inertia);
  void move_to(int target, int j);
  void pivot_pair(Inertia& inertia);

  Limits& limits_;
  Vector entries_;
  size_t stride_ = 0;
  int size_ = 0;
  Vector diagonal_;   // of D
  Vector couplings_;  // entry k + 1 joins pivots k and k + 1
  Vector inverse_couplings_;
  int done_ = 0;
  // Pivots come from a window of columns, which each pivot updates at once. The columns beyond it
  // have been updated by the first `applied_` pivots only.
  int window_end_ = 0;
  int applied_ = 0;
};

}  // namespace weir
