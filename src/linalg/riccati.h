// The back end for the KKT matrix of a problem with stages (stages.h): a Riccati recursion on small
// dense matrices.
//
// Stage k has the variables z, states first, and its dynamics rows give the next states as
// x+ = G z + c. Going backwards, the cost of all later stages is x+' P+ x+ / 2, so this stage's is
// z' M z / 2 with
//
//     M = H + (sum over the path rows a of a a' / E) + G' P+ G,
//
// where -E is a row's diagonal entry. Eliminating the controls from M leaves the next P. The
// inertia is right exactly if the controls' pivots are positive.
//
// A dynamics row with E > 0 lets its state deviate at a price. That deviation is eliminated like
// one more control, where it is not negligible.
#pragma once

#include "linalg/stages.h"
#include "linalg/symmetric_solver.h"

namespace weir {

class Riccati final : public SymmetricBackEnd {
 public:
  Riccati(const Pattern& pattern, Stages stages, Limits& limits);

  Inertia factor(View values, const Pivoting& pivoting) override;
  void solve(Span x) override;

 private:
  // Matrices are stored by rows, each padded to whole vector registers.
  struct Stage {
    int size;
    int states;
    int stride;
    int first;        // its first entry in the vectors that are stacked by stages
    size_t matrix;    // the offset of M, whose rows of controls end up as their multipliers
    size_t dynamics;  // that of G, which has a row for each state of the next stage
    int deviations = 0;
  };
  struct Copy {
    int from;  // the entry of the pattern
    int to;
    int state = 0;  // the row of G that it goes to
  };
  // Of a state: its row is d x+ + (a'z) - E y = r.
  struct Link {
    int row = -1;
    int coefficient = 0;  // the entry of the pattern that holds d
    double inverse = 0;   // 1 / d
  };
  // The deviation of a state, and the offset of a copy of its row of P.
  struct Deviation {
    int state;
    double inverse_pivot;
    size_t row;
  };
  enum class Outcome { positive, not_positive, lost_in_rounding };

  void lay_out();
  void plan_copies();
  template <class Lanes>
  struct Kernels;

  const Pattern& pattern_;
  Limits& limits_;
  Stages found_;
  std::vector<Stage> stages_;
  std::vector<int> place_;        // of each variable in its stage
  std::vector<int> copy_ranges_;  // two for each stage: its Hessian, and its states' rows
  std::vector<Copy> copies_;
  std::vector<Link> links_;  // stacked by stages
  double factor_work_ = 0;

  View values_;
  Vector entries_;
  Vector product_;  // P+ G
  Vector inverse_pivots_;
  Vector path_weights_;  // 1 / E
  std::vector<Deviation> deviations_;
  Vector deviation_entries_;
  Vector slopes_;   // of each stage's cost at z = 0, negated
  Vector offsets_;  // c
  Vector steps_;    // z
  Vector deviation_slopes_;
};

}  // namespace weir
