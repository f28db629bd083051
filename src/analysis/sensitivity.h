// The first-order change of a solution and of its multipliers when bounds move (Fiacco, 1983).
//
// A variable, or row, is "held" if it stays on its bound under a small change: an equality, or a
// strongly active bound. The analysis has a problem of its own, with no presolve, in which the
// caller's fixed variables (the parameters) are free but held. Each change of the bounds takes one
// solve with the KKT matrix of the held set.
//
// A weakly active bound has zero gap and zero multiplier. It stays active under a change in one
// direction, and becomes inactive in the other. Which of them stay active is a linear
// complementarity problem (LCP), each of whose products takes one more solve.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "hessian/second_derivatives.h"
#include "kkt/active_kkt.h"
#include "solver/record.h"

namespace weir {

class Sensitivity {
 public:
  // The record is that of a converged solve of this problem. Throws Error if the derivatives cannot
  // be had there.
  Sensitivity(const Problem& solved, const Record& record, Limits& limits, const Host& host,
              void* user_data);

  // `changes` are those of the bounds, stacked. Returns a status of weir_get_sensitivity, and names
  // its cause. Unless it is undefined, the next two then have the answer.
  Status answer(View changes, Line& message);
  View variables() const { return View(step_).first(problem_.n); }
  // Stacked, with z = z_U - z_L.
  View multipliers() const { return multiplier_changes_; }
  // Whether a change of a variable's multiplier is one of z_U.
  bool is_at_upper(int j) const { return sides_[j] > 0; }

 private:
  void free_parameters(const Solution& solution, Scaling& scaling);
  void evaluate(const Solution& solution, const Scaling& scaling);
  void find_active_set(const Problem& solved);
  void add_bounds_that_a_barrier_keeps_off();
  double rate_of(int k, View step) const;
  void add_normal(int k, double factor, Span stacked) const;
  double signed_multiplier(int w) const { return sides_[weak_[w]] * weak_multipliers_[w]; }
  bool find_step();
  std::optional<int> hold_weak_bounds();
  void find_multiplier_changes();
  void describe(const ActiveKkt::Defect& defect, Line& message) const;

  Problem problem_;
  CallerProblem caller_;
  std::unique_ptr<ScaledProblem> scaled_;
  Iterate point_;
  Pattern hessian_pattern_;
  Vector multipliers_;
  std::vector<bool> is_held_;
  std::vector<int> sides_;  // 1 at an upper bound, -1 at a lower
  std::vector<int> weak_;   // stacked indices
  Vector weak_multipliers_;
  std::unique_ptr<ActiveKkt> kkt_;
  Vector changes_;
  Vector step_;
  Vector multiplier_changes_;
  Vector overshoots_;  // how far the step crosses each weak bound
};

}  // namespace weir
