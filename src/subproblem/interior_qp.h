// The elastic QP of working_set.h on the sparse KKT system, by Mehrotra's predictor-corrector
// method (1992). It needs no guess of the working set, and takes some 10 to 30 factorizations.
//
// Each row reads J s - t - p + q = 0, with a slack t inside the row's bounds, and violations
// p, q >= 0 that cost the penalty. A hard row has no p and q. All of these are eliminated into the
// row's diagonal entry. Since the box bounds s, the QP has a solution and an interior.
//
// Where the active normals are dependent, a barrier would drive the multipliers up to the penalty.
// So each row's right-hand side is gamma (y - last y) with a tiny gamma, as in stabilized SQP,
// which picks the multipliers that are nearest to the last.
#pragma once

#include "subproblem/convexified_kkt.h"

namespace weir {

class InteriorQp {
 public:
  InteriorQp(ConvexifiedKkt& kkt, int n, int m, Limits& limits);

  // The penalty is finite. Returns false if it ends far from a solution.
  bool solve(const Linearization& model, double penalty, View last_multipliers,
             QpSolution& solution);

 private:
  // A nonnegative quantity and its multiplier: the gap sign * (value - bound) of s_k or t_k; or a
  // violation, which has the sign 1 for p and -1 for q.
  struct Pair {
    int index;
    double sign;
    double primal;
    double dual;
    double primal_step = 0;
    double dual_step = 0;
    double target = 0;  // of the product
  };

  std::span<Pair> gaps() { return std::span(pairs_).first(gap_count_); }
  std::span<Pair> violations() { return std::span(pairs_).subspan(gap_count_); }
  bool has_slack(int k) const { return model_->lower[k] < model_->upper[k]; }
  void choose_start();
  void measure();
  double relative_error() const;
  bool factor();
  bool newton_step(bool refined);
  double longest_size() const;
  bool take_step();
  void write(QpSolution& solution);

  ConvexifiedKkt& kkt_;
  Limits& limits_;
  int n_;
  const Linearization* model_ = nullptr;
  double penalty_ = 0;
  View last_multipliers_;
  double gamma_ = 0;

  std::vector<Pair> pairs_;
  int gap_count_ = 0;
  Vector values_;       // s and t
  Vector multipliers_;  // stacked; only those of the rows are read
  Vector gradient_;     // the Lagrangian's, by s and t, without the gaps' multipliers
  Vector rows_;         // J s - t - p + q, stacked
  Vector weights_;      // multiplier over gap, summed for each index
  Vector diagonal_;
  Vector pulls_;  // the right-hand side for s and t, and then their step
  Vector step_;   // of s and the rows' multipliers
  double products_ = 0;
  double model_size_ = 0;       // of the terms of the QP's objective
  double remaining_share_ = 1;  // of the residuals of the linear equations
};

}  // namespace weir
