// The trust-region problem in the 2-norm: minimize r'u + u'Mu / 2 subject to |u| <= radius, for any
// symmetric M. In M's eigenvectors the solution is -r_i / (lambda_i + shift), for the least shift
// >= 0 with M + shift I semidefinite and |u| <= radius (More and Sorensen). M is decomposed once
// for many radii.
#pragma once

#include "linalg/eigen.h"

namespace weir {

class BallQp {
 public:
  BallQp(int largest_order, Limits& limits);

  // Fill this with M, and then call decompose, which returns false if M is not finite.
  Matrix matrix;
  bool decompose() { return eigen_.decompose(matrix); }

  // `slopes` is r.
  void solve(View slopes, double radius, Span u);

 private:
  double norm_at(double shift);

  SymmetricEigen eigen_;
  Vector slopes_;
  Vector components_;
};

}  // namespace weir
