// The evidence that a problem is unbounded: over feasible iterates, a variable has passed
// diverging_iterates_tol or the objective is on its way to overflow; the objective still falls as
// it did; and no variable or row that runs away is heading for a bound.
//
// The iterates are compared in stages. One ends when the distance from the start, or the decrease
// of the objective, has doubled.
#pragma once

#include "model/solution.h"
#include "verdict/terms.h"

namespace weir {

class Divergence {
 public:
  // The terms are kept up to date by their owner.
  Divergence(const Model& model, const Terms& terms);

  // The start is in the scaled model's units.
  void begin_solve(const Point& start);
  // Takes a feasible iterate, and returns true if it completes the evidence.
  bool is_shown_by(const Solution& iterate);

 private:
  bool runs_away(const Solution& iterate, int j) const;
  double growth(const Solution& iterate, int j) const;
  bool is_heading_for_bound(const Solution& iterate, int k) const;
  bool is_limited(const Solution& iterate) const;

  const Model& model_;
  const Terms& terms_;
  Vector start_;
  Vector start_sizes_;
  double first_cost_ = 0;
  double growth_ = 0;
  // Where the present stage began.
  Vector stage_values_;
  double stage_cost_ = 0;
  double stage_growth_ = 0;
};

}  // namespace weir
