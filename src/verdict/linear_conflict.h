// The proof that the linear rows and the bounds contradict each other, for the problem as posed.
//
// GLPK minimizes their violation. If some is left, its multipliers combine the rows into one that
// no point within the bounds can meet (Farkas's lemma), and that is checked here in the caller's
// units. Rows are then left out for as long as the rest are still in conflict (Chinneck and
// Dravnieks's deletion filter), so that few remain.
#pragma once

#include <vector>

#include "problem/linear_rows.h"

namespace weir {

class LinearConflict {
 public:
  LinearConflict(const Problem& problem, const LinearRows& linear)
      : problem_(problem), linear_(linear) {}

  // Looks for the proof from x, which is within the bounds, for about this much work at most.
  bool find(View x, double work);

  // The point of least violation that GLPK found.
  const Vector& point() const { return point_; }
  // Stacked: not zero exactly for the rows and bounds in conflict, and positive for upper bounds.
  const Vector& weights() const { return weights_; }

 private:
  using Rows = std::vector<int>;

  bool is_conflict(Rows& rows, View origin, Span solution);
  bool proves_conflict(const Rows& rows, View row_weights, View x);
  void shrink(Rows& rows);

  const Problem& problem_;
  const LinearRows& linear_;
  Vector point_;
  Vector weights_;
};

}  // namespace weir
