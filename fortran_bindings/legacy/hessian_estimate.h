// The BFGS estimate of the Lagrangian's Hessian that SLSQP's callers find in its workspace. Weir's
// own model is in scaled variables, and may be sparse or of limited memory.
#pragma once

#include "legacy/common.h"

namespace weir::legacy {

class HessianEstimate {
 public:
  // Begins as the identity.
  explicit HessianEstimate(int n);

  // Powell's damping keeps the estimate positive definite.
  void update(const Vector& step, Vector gradient_change);
  // Stores L D L' by columns of the lower triangle, with D in place of L's unit diagonal.
  void store_factors(double* packed) const;

 private:
  int n_;
  Vector entries_;
};

}  // namespace weir::legacy
