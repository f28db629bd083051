// Where the Hessian of the Lagrangian comes from. It is the sum of up to three parts:
//
//   - a sparse matrix that is evaluated at each point;
//   - elements: a small quasi-Newton matrix for each function that is nonlinear in few variables;
//   - a remainder: one quasi-Newton model for all other functions.
//
// planner.h makes the plan, second_derivatives.h evaluates the first part, and curvature.h adds
// the others.
#pragma once

#include <vector>

#include "evaluation/point.h"

namespace weir {

struct HessianPlan {
  // Of the evaluated part.
  enum class Source { none, callback, differences, gauss_newton };
  // The functions that the remainder stands for.
  enum class Remainder { none, listed, all };

  Source source = Source::none;
  Remainder remainder = Remainder::all;
  // The lower triangle of the evaluated part and the elements. Empty if the caller's pattern is
  // used.
  Pattern pattern = {};

  // Row e lists the variables of element e. Functions are numbered as in Point::slopes().
  Pattern elements = {{0}, {}};
  std::vector<int> element_functions = {};

  std::vector<int> remainder_functions = {};
  Vector remainder_variables = {};  // 1 where a listed function is nonlinear, else 0
};

// Computes the evaluated part, where no callback does.
class HessianSource {
 public:
  virtual ~HessianSource() = default;

  // Adds the lower triangle to a zero matrix on the plan's pattern. The point is differentiated.
  // Returns false if an evaluation fails.
  virtual bool add_to(SparseMatrix& hessian, const Point& point, View multipliers,
                      double objective_weight) = 0;
};

}  // namespace weir
