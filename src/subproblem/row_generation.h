// Solves a QP or LP that has far more rows than variables as a sequence of small ones, so that its
// time is linear in the number of rows.
//
// The small problem starts with the rows that were active last time, and gains the most violated of
// the others after each solution. Where rows are elastic, very many may stay violated. Those are
// aggregated in groups, each of which is one row: the sum of its members. That underestimates their
// violation, and is exact if all members are violated or none is. So a mixed group is split in two
// (Park and Klabjan's aggregation and disaggregation, 2016).
#pragma once

#include "subproblem/working_set.h"

namespace weir {

class RowGeneration {
 public:
  RowGeneration(int n, Limits& limits) : limits_(limits), small_(n, 0), part_(n, 0) {}
  RowGeneration(const RowGeneration&) = delete;
  RowGeneration& operator=(const RowGeneration&) = delete;

  // Whether a problem of this size is solved sooner in this way.
  static bool pays(int variables, int rows);

  // `solution` holds a start and its places. solve_small(model, solution) solves a small problem
  // from that or from the last one's solution, and returns false if it cannot. Elastic rows are
  // solved until the small problem accounts for most of their violation. Returns false, leaving
  // `solution` as it was, if a small problem fails or hard rows are still violated in the end.
  bool solve(const Linearization& model, bool elastic, QpSolution& solution, auto solve_small) {
    begin(model, elastic, solution);
    for (int round = 1;; ++round) {
      build();
      if (!solve_small(small_, part_)) return false;
      const Fit fit = measure(part_.step);
      if (fit == Fit::good || (fit == Fit::rough && round >= most_rough_rounds)) break;
      if (round == most_rounds) return false;
      refine();
    }
    expand(solution);
    return true;
  }

 private:
  // From this round on, any solution that meets the hard rows is accepted.
  static constexpr int most_rough_rounds = 30;
  // At this round, the method fails if hard rows are still violated.
  static constexpr int most_rounds = 100;
  // Special values of group_of_.
  static constexpr int left_out = -1;  // the side is not in the small problem
  static constexpr int included = -2;  // its row is there by itself

  enum class Fit { good, rough, violates_hard_rows };
  // The total violation of a group's violated members, and the total slack of the others. They
  // cancel in the group's row, which therefore underestimates the violation by error().
  struct Balance {
    double beyond = 0;
    double within = 0;
    int members = 0;

    double error() const { return std::min(beyond, within); }
  };

  void begin(const Linearization& model, bool elastic, const QpSolution& solution);
  Fit measure(View step);
  bool is_hard(int side) const { return !elastic_ || model_->is_hard(model_->n + side / 2); }
  bool is_violated(int side) const;
  void include(int i, Place place);
  void refine();
  void include_most_violated();
  void build();
  void add_row(double lower, double upper, double noise, bool hard);
  void add_groups();
  void expand(QpSolution& solution) const;

  Limits& limits_;
  const Linearization* model_ = nullptr;
  bool elastic_ = false;
  double first_violation_ = 0;  // at a step of zero
  double step_error_ = 0;

  // Side 2i is the lower bound of row i, and side 2i + 1 its upper bound.
  std::vector<int> group_of_;
  Vector beyond_;  // how far each side is violated at the latest step; negative within
  std::vector<Balance> groups_;
  std::vector<int> included_;  // the rows that come first in the small problem
  std::vector<int> new_groups_;
  Vector errors_;
  Matrix sums_;

  Pattern pattern_;
  SparseMatrix jacobian_;
  Linearization small_;
  QpSolution part_;
};

}  // namespace weir
