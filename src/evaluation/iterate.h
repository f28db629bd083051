// A point that a method has moved to, with its Hessian.
#pragma once

#include "evaluation/point.h"

namespace weir {

// The evaluated part of the Lagrangian's Hessian. Quasi-Newton models belong to the methods.
struct Hessian {
  // Whether it is the whole Hessian, from the callback or from differences, and has not failed.
  bool is_exact = false;
  // Whether a matrix is evaluated at all. If not, or before the first evaluation, `lower` is zero.
  bool has_matrix = false;
  // Whether the method has gone on with it from an earlier iterate, in place of evaluating its own.
  bool is_kept = false;
  // Whether the method has seen that it has no negative curvature on the strongly active
  // constraints.
  bool is_convex = false;
  SparseMatrix lower;
};

// An iterate keeps the Hessian of the one before, as an estimate, until its own is evaluated. So
// moving to a trial point copies no Hessian.
struct Iterate : Point {
  void move_to(const Point& point) { Point::operator=(point); }

  Hessian hessian;
};

}  // namespace weir
