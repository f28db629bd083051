// A positive definite stand-in B for a symmetric H (Gould, Loh and Robinson, section 5.1): with
// H = V D V', B = V max(|D|, floor) V'.
//
// Two shortcuts give the same B for less. Variables that H does not couple are treated as separate
// blocks, and a block whose Cholesky pivots are above the floor is taken as it is.
#pragma once

#include <span>
#include <vector>

#include "linalg/eigen.h"

namespace weir {

class ConvexifiedHessian {
 public:
  ConvexifiedHessian(int n, Limits& limits);

  void compute(const Matrix& hessian, double floor);

  // Q with Q'BQ = I.
  const Matrix& inverse_root() const { return inverse_root_; }
  // s'Bs
  double curvature(View step) const;
  // The most that an eigenvalue was raised by; 0 if B = H.
  double modification() const { return modification_; }

 private:
  using Members = std::span<const int>;

  void grow_block(const Matrix& hessian, int first, int& end);
  void load_block(const Matrix& hessian, Members members);
  bool take_if_definite(Members members, double floor);
  void take_absolute_values(Members members, double floor);
  double raise_eigenvalue(double eigenvalue, double floor);

  Limits& limits_;
  Matrix root_;  // B = root root'
  Matrix inverse_root_;
  double modification_ = 0;
  std::vector<int> order_;  // the variables, block by block
  Matrix block_;
  SymmetricEigen eigen_;
};

}  // namespace weir
