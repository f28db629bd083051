// The spectral decomposition A = V diag(values) V' of a symmetric matrix.
#pragma once

#include "core/limits.h"
#include "linalg/matrix.h"

namespace weir {

class SymmetricEigen {
 public:
  SymmetricEigen(int largest_order, Limits& limits);

  // Overwrites a, given in both triangles, with V. The values come in no particular order. Returns
  // false if the iteration does not converge, as on entries that are not finite.
  bool decompose(Matrix& a);
  View values() const { return View(values_).first(order_); }

 private:
  bool call_lapack(Matrix& a);
  void tridiagonalize(Matrix& a);
  bool diagonalize(Matrix& vectors);
  void qr_sweep(Matrix& vectors, int first, int last);

  Limits& limits_;
  int order_ = 0;
  Vector values_;
  Vector work_;
  std::vector<int> integer_work_;
};

}  // namespace weir
