// Improves a feasible point of the QP of working_set.h, whose Hessian may be indefinite, by a
// primal active-set method that never goes uphill. Its first move is to the minimizer on the
// starting face, which is the equality QP of an accelerator step; it then goes on from face to
// face.
#pragma once

#include "subproblem/face_direction.h"
#include "subproblem/working_set.h"

namespace weir {

// How far LocalQp::improve() goes.
enum class Extent {
  face,       // one move, to the minimizer on the starting face or to the first constraint
  until_box,  // stops at the box, and after a step along negative curvature that meets no
              // constraint
  solution,   // to a local solution
};

struct QpLimits {
  double radius;  // of the trust-region box, which is finite
  Extent extent = Extent::until_box;
};

class LocalQp {
 public:
  LocalQp(int n, Limits& limits);

  // `solution` holds the starting step and its places.
  void improve(const Linearization& model, const Matrix& hessian, double penalty,
               const QpLimits& reach, QpSolution& solution);

 private:
  enum class Move { partway, face_done, finished };
  struct Block {
    double size = infinity;
    int index = -1;
    Place place = Place::inside;
  };

  void update_gradient();
  void project_column(int k);
  bool is_rounding_error(View reduced_gradient) const;
  Move move_on_face(const QpLimits& reach);
  Block nearest_block() const;
  int estimate_multipliers();

  Limits& limits_;
  const Linearization* model_ = nullptr;
  const Matrix* hessian_ = nullptr;
  QpSolution* solution_ = nullptr;
  WorkingSet set_;
  FaceDirection face_;
  Matrix projected_;  // Z'HZ, in the trailing rows and columns
  Vector gradient_;
  Vector reduced_gradient_;
  Vector reduced_direction_;
  Vector direction_;
  Vector estimates_;
};

}  // namespace weir
