// A descent direction for the quadratic r'u + u'Mu / 2 on one face of a QP, whatever M's inertia:
// Newton's, with M's eigenvalues replaced by their floored sizes unless M is positive definite.
#pragma once

#include "linalg/eigen.h"

namespace weir {

class FaceDirection {
 public:
  FaceDirection(int n, Limits& limits);

  // M is the trailing block of `projected`, of r's size. Flat directions are cut near `reach`.
  // With `to_boundary`, negative curvature is followed alone, so that a constraint must end it.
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
