// Looks for negative curvature without a Hessian, by a few steps of Lanczos's method. Each product
// with the Hessian is a difference of two gradients of the Lagrangian.
#pragma once

#include <functional>

#include "evaluation/evaluator.h"
#include "linalg/eigen.h"
#include "subproblem/critical_cone.h"

namespace weir {

class CurvatureProbes {
 public:
  CurvatureProbes(Evaluator& evaluator, const CriticalCone& cone);

  // Overwrites a gradient with its projection, as a step, onto the directions to search.
  using Projector = std::function<void(Span)>;
  // Gives the direction of least curvature that it finds, unless that is clearly positive.
  CriticalDirection find(const Point& point, View multipliers, double objective_weight,
                         const Projector& project);

 private:
  bool find_base_gradient(const Point& point);
  bool find_gradient(Span gradient);
  bool multiply(View direction, Span product);
  bool add_direction(int k, const Projector& project);
  double lowest_curvature(int count);
  bool is_of_third_order();

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const CriticalCone& cone_;
  View multipliers_;
  double objective_weight_ = 1;
  double step_ = 0;  // of the differences, relative to the sizes
  Point probe_;
  Vector base_;  // the x that the differences are taken from
  Vector base_gradient_;
  // Orthonormal once divided by the sizes, and their products with the Hessian.
  Matrix directions_;
  Matrix products_;
  Matrix reduced_;
  SymmetricEigen eigen_;
  Vector lowest_;
};

}  // namespace weir
