// A descent direction for the quadratic r'u + u'Mu / 2 on one face of a QP, whatever M's inertia:
// Newton's if M is positive definite, and otherwise that with each eigenvalue replaced by
// max(|eigenvalue|, floor).
#pragma once

#include "linalg/eigen.h"

namespace weir {

class FaceDirection {
 public:
  FaceDirection(int n, Limits& limits);

  // M is the trailing block of `projected`, of r's size. The floor is at least |r| / reach, which
  // keeps the modified direction within `reach`. With `to_boundary`, if M is indefinite and that
  // direction has positive curvature, only its part on the eigenvalues <= 0 is kept, so that the
  // model falls until a constraint blocks it.
  // Returns false if M is not finite.
  bool compute(const Matrix& projected, View reduced_gradient, double reach, bool to_boundary,
               Span direction);

  // u'Mu of the last direction.
  double curvature() const { return curvature_; }

 private:
  void load(const Matrix& projected, int size);
  bool newton(View reduced_gradient, Span direction);

  Limits& limits_;
  Matrix block_;
  SymmetricEigen eigen_;
  double curvature_ = 0;
};

}  // namespace weir
