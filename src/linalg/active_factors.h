// The factors of an active-set method, updated as constraints come and go. With the active normals
// as the columns of A, a square basis Q = [Y Z] and an upper triangle R satisfy
//
//     Y'A = R,   Z'A = 0.
//
// Q starts as any nonsingular matrix and is only ever multiplied by orthogonal ones. So if Q'BQ = I
// at the start, it stays so, which is Goldfarb and Idnani's form; if Q = I, it is a QR
// factorization of A.
#pragma once

#include "core/limits.h"
#include "linalg/matrix.h"
#include "linalg/sparse.h"

namespace weir {

class ActiveFactors {
 public:
  ActiveFactors(int n, Limits& limits);

  void reset(const Matrix& basis);
  void reset_diagonal(View diagonal);

  int active() const { return active_; }
  int free() const { return basis_.columns() - active_; }
  View null_column(int k) const { return basis_.column(active_ + k); }

  // Computes Q'a for a normal that may be added next. Returns |Z'a|^2, or 0 if the normal depends
  // on the active ones.
  double stage(SparseRow normal);
  View staged_null_part() const { return View(staged_).subspan(active_); }
  // Stores the coefficients R^-1 Y'a of the staged normal in the active ones.
  void staged_coefficients(Span coefficients) const;

  // Makes the staged, independent normal the last active one. If given, `projected` holds the
  // reduced Hessian Z'HZ in its trailing rows and columns, and is updated for the new Z.
  void add_staged(Matrix* projected = nullptr);
  // Removes the active normal at this position. Z gains a new first column.
  void remove(int position);

  // x += factor * Z u
  void add_null_combination(View u, double factor, Span x) const;
  // u = Z'v
  void project(View v, Span u) const;
  // Adds to x the combination of Y that changes A'x by `change`, which is overwritten.
  void add_range_step(Span change, Span x) const;
  // Stores R^-1 Y'v: the coefficients of v in the active normals, if it lies in their span.
  void coefficients(View v, Span result) const;
  // Solves R'R u = b in place.
  void solve_normal_equations(Span u) const;

 private:
  void reflect_columns(Matrix& matrix, int first_row);
  // Counts the work of a product with this many columns of the basis.
  void count_product(int columns) const { limits_.checkpoint(2.0 * basis_.rows() * columns); }

  Limits& limits_;
  Matrix basis_;
  Matrix triangle_;
  int active_ = 0;
  Vector staged_;
  Vector work_;
};

}  // namespace weir
