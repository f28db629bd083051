// Partitioned quasi-Newton updates (Griewank and Toint, 1982). Each element is the Hessian of one
// function in the few variables in which it is nonlinear, and every step updates all elements.
//
// An element need not be convex, so it takes the symmetric rank-one update, or Powell's symmetric
// Broyden update where that would be unstable. A fit's elements count only while the sum of squares
// falls slowly, which shows that the residuals are large (Fletcher and Xu, 1987).
#pragma once

#include <vector>

#include "hessian/second_derivatives.h"

namespace weir {

class Elements {
 public:
  explicit Elements(const Oracles& oracles);

  void reset(bool warm);
  // Updates the elements with the step to this point.
  void update(const Point& point);
  // Adds them, weighted as in the Lagrangian, to a lower triangle on the plan's pattern.
  void add_to(SparseMatrix& hessian, const Point& point, View multipliers,
              double objective_weight) const;

 private:
  bool probe_near(const Point& point);
  bool take_pair(int element, const Point& point);
  void update_element(int element);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const HessianPlan& plan_;
  std::vector<int> slope_places_;  // of each element's variables, among its function's slopes
  std::vector<size_t> offsets_;    // of each element in entries_
  Vector entries_;                 // the lower triangles, row by row
  Point previous_;
  bool has_previous_ = false;
  bool has_entries_ = false;
  bool has_large_residuals_ = false;
  Vector step_;
  Vector secant_residual_;  // y - Bs
};

}  // namespace weir
