// The back end for a pattern whose fronts are all small: an LDL' factorization in a fixed order,
// compiled into flat lists of scalar operations. It has no assembly, no search for pivots and no
// short inner loops, which are most of what small fronts cost the multifrontal method.
//
// Columns are grouped by their height in the elimination tree, since those of one height do not
// depend on one another. A pivot that is too small is replaced by one of the expected sign, and the
// caller's iterative refinement removes the error.
#pragma once

#include "linalg/ordering.h"
#include "linalg/symmetric_solver.h"

namespace weir {

class Schedule final : public SymmetricBackEnd {
 public:
  static bool pays(const Ordering& ordering);

  Schedule(const Pattern& pattern, const Ordering& ordering, Limits& limits);

  Inertia factor(View values, const Pivoting& pivoting) override;
  void solve(Span x) override;

 private:
  // Of L, by the pattern's own indices.
  struct Entry {
    int row;
    int column;
  };
  // work[target] -= L[left] * (L D)[right]
  struct Update {
    int target;
    int left;
    int right;
  };
  // Where a group's columns, entries and updates end.
  struct Group {
    int columns = 0;
    int entries = 0;
    int updates = 0;
  };

  int size() const { return length(order_); }
  void plan_updates(const Pattern& columns, const std::vector<int>& heights);

  Limits& limits_;
  std::vector<int> order_;    // the columns, by groups
  std::vector<int> targets_;  // where each entry of the pattern goes in work_
  std::vector<Entry> entries_;
  std::vector<Update> updates_;
  std::vector<Group> groups_;
  Vector work_;  // the entries of L D, and then the diagonal
  Vector multipliers_;
  Vector inverse_pivots_;
};

}  // namespace weir
