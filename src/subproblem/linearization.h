// The first-order model at a point, which every subproblem shares: the gradient g, and stacked
// bounds on a step s and on J s. The bounds on s are those of the variables, cut to a box.
#pragma once

#include "evaluation/evaluator.h"

namespace weir {

struct Linearization {
  Linearization(int variables, int constraints);

  // The point must outlive the use of this model.
  void move_to(const ScaledProblem& problem, const Point& point);
  // The same for a step to a trial point, which keeps off bounds on which evaluations have failed.
  void move_to(const Evaluator& evaluator, const Point& point);
  // Sets the box to |s_j| <= radius * weights[j].
  void set_radius(double radius);
  // For a second-order correction: shifts the rows' bounds by the linearization error
  // c(x + s) - c(x) - J s, where `trial` is x + s.
  void correct_rows(const ScaledProblem& problem, const Point& trial, View step);

  // Copies the gradient and all that concerns the variables, and has no rows.
  void take_variables(const Linearization& other);

  // Whether this index must be within its bounds even where rows are elastic.
  bool is_hard(int k) const { return hard[k]; }
  int size() const { return length(lower); }
  // The operations of a search through all normals and their bounds.
  double search_work() const {
    constexpr double work_per_index = 10;
    return 2.0 * length(jacobian->values) + work_per_index * size();
  }
  // The normal of stacked index k: a unit vector or a row of J.
  SparseRow normal(int k) const {
    return k < n ? SparseRow{{&indices_[k], 1}, {&one, 1}} : jacobian->row(k - n);
  }
  // Whether this bound on s_j is the box's, and not the variable's own.
  bool is_box(int j, bool upper_side) const {
    return j < n && (upper_side ? upper[j] < room_above[j] : lower[j] > room_below[j]);
  }
  // The size of a step in the box's norm.
  double norm(View step) const;
  // The rounding error to expect in normal(k) . s, if each entry of s has this error.
  double value_error(int k, double step_error) const { return noise[k] + slopes[k] * step_error; }
  // l^v(0): the sum of the rows' violations at a zero step.
  double violation() const;
  // l^v(0) - l^v(s): the decrease of the linearized violation.
  double violation_decrease(View step) const;

  int n;
  View gradient;
  const SparseMatrix* jacobian = nullptr;
  Vector lower;
  Vector upper;
  Vector slopes;      // the normals' largest entries
  Vector noise;       // the rounding error to expect in each bound
  Vector room_below;  // the lower bounds on s, without the box
  Vector room_above;  // the upper ones
  Vector weights;     // max(1, |x_j|), the scale of each variable
  std::vector<bool> hard;
  // If not, an equality keeps a slope of 1, and its noise is that of its value. That saves most of
  // the work of move_to() for solvers that never take an equality out of their working set.
  bool measures_equalities = true;

 private:
  static constexpr double one = 1;
  std::vector<int> indices_;
};

}  // namespace weir
