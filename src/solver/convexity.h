// Watches how the rows bend between iterates. If the rows that conflict at a minimum of the
// violation are convex, no other place has a feasible point either, and it is futile to look for
// one.
#pragma once

#include <vector>

#include "evaluation/point.h"

namespace weir {

class Convexity {
 public:
  explicit Convexity(const ScaledProblem& problem);

  void begin_solve();
  // The next iterate is in other units, or on another path.
  void forget_last() { has_last_ = false; }
  void take_iterate(const Point& point);
  // Whether a row with a multiplier has bent so that the points that meet it are no convex set.
  bool is_refuted(View multipliers) const;

 private:
  const ScaledProblem& problem_;
  bool has_last_ = false;
  Vector last_values_;
  Vector step_;
  SparseMatrix last_jacobian_;
  // Whether each row has been seen above one of its tangents, and below.
  std::vector<bool> bends_up_;
  std::vector<bool> bends_down_;
};

}  // namespace weir
