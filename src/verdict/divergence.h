// The evidence that a problem is unbounded, from its iterates alone: over feasible iterates, a
// variable has passed diverging_iterates_tol or the objective is close to overflow; the objective
// has not levelled off; and no diverging variable, nor a row that contains one, is moving towards a
// finite bound.
//
// The iterates are compared in stages. A stage ends when the distance from the start, or the total
// decrease of the objective, has doubled.
#pragma once

#include "verdict/moderate_sizes.h"
#include "verdict/solution.h"
#include "verdict/terms.h"

namespace weir {

class Divergence {
 public:
  // The terms and the sizes are kept up to date by their owner.
  Divergence(const ScaledProblem& problem, const Terms& terms, const ModerateSizes& moderate);

  void begin_solve() { stage_values_.clear(); }
  // Takes a feasible iterate, and returns true if it completes the evidence.
  bool is_shown_by(const Solution& iterate);

 private:
  bool is_diverging(const Solution& iterate, int j) const;
  double growth(const Solution& iterate, int j) const;
  bool is_heading_for_bound(const Solution& iterate, int k) const;
  bool has_bound_ahead(const Solution& iterate) const;

  const ScaledProblem& problem_;
  const Terms& terms_;
  const ModerateSizes& moderate_;
  double first_cost_ = 0;  // of the first feasible iterate
  double growth_ = 0;      // the largest growth() at the latest iterate
  // Where the present stage began.
  Vector stage_values_;
  double stage_cost_ = 0;
  double stage_growth_ = 0;
};

}  // namespace weir
