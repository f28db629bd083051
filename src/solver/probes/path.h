// The directions that the steps of a solve have explored. Steps from a symmetric start keep its
// symmetry, so a method without a Hessian learns nothing of the curvature in the other directions,
// and may end on a saddle.
#pragma once

#include "evaluation/point.h"
#include "linalg/matrix.h"

namespace weir {

class Path {
 public:
  explicit Path(int n) : n_(n) {}

  // Only with `keeps_basis` are the steps recorded, in memory and time of order n^2.
  void reset(bool keeps_basis);
  void forget() { reset(keeps_basis_); }
  void record(View x);

  // Whether the steps are too few to tell, or have come back to directions that they had explored
  // while others were left.
  bool is_confined() const { return keeps_basis_ && (steps_ < 2 || rank_ < steps_); }
  // An orthonormal basis of the explored directions.
  int rank() const { return rank_; }
  View direction(int k) const { return basis_.column(k); }

 private:
  int n_;
  bool keeps_basis_ = false;
  Matrix basis_;
  Vector last_x_;
  int rank_ = 0;
  int steps_ = 0;  // of those that were long enough to count
  double longest_ = 0;
};

}  // namespace weir
