// The problem as the methods see it: a minimization over the free variables and the rows that the
// presolve has left, in scaled units. It is constant during a run; only the driver changes it,
// between runs.
//
// Multipliers are stacked like the bounds, as (z, y), and satisfy grad f + J'y + z = 0. One that is
// positive belongs to an upper bound, one that is negative to a lower.
#pragma once

#include "problem/presolve.h"
#include "problem/scaling.h"

namespace weir {

class ScaledProblem {
 public:
  ScaledProblem(const Problem& stated, const LinearRows& linear, const Presolve& presolve,
                Structure structure);
  ScaledProblem(const ScaledProblem&) = delete;
  ScaledProblem& operator=(const ScaledProblem&) = delete;

  // Takes up the stated problem's present bounds and options, in the caller's units unless it is to
  // keep the last scaling.
  void begin_solve(bool keeps_scaling = false);
  void reset_scaling();
  void set_scaling(const Scaling& scaling);
  // While this is set, no point that violates the linear rows is evaluated.
  void keep_linear_rows(bool keeps) { keeps_linear_rows_ = keeps; }

  int n() const { return length(structure_.free); }
  int m() const { return length(structure_.rows); }
  int size() const { return n() + m(); }
  const Vector& lower() const { return lower_; }
  const Vector& upper() const { return upper_; }
  bool is_equality(int k) const { return lower_[k] == upper_[k]; }
  bool keeps_linear_rows() const { return keeps_linear_rows_; }
  // Whether no step may violate this bound or row.
  bool is_hard(int k) const {
    return k < n() || (keeps_linear_rows_ && linear_.contains(structure_.rows[k - n()]));
  }

  // Whether callbacks give these derivatives.
  bool has_gradient() const { return has_gradient_; }
  bool has_jacobian() const { return has_jacobian_; }
  bool uses_differences() const { return !has_gradient_ || !has_jacobian_; }
  // Whether exact first derivatives can be had at any point within the bounds.
  bool can_probe() const { return !uses_differences() && !keeps_linear_rows_; }

  const Scaling& scaling() const { return scaling_; }
  // The reciprocals of the variables' factors.
  const Vector& units() const { return units_; }
  bool has_scaled_variables() const { return has_scaled_variables_; }
  int caller_index(int k) const {
    return k < n() ? structure_.free[k] : stated_.n + structure_.rows[k - n()];
  }
  // Calls visit(k, caller_index(k)) for the first `count` indices. Where the two are the same, the
  // loop can be vectorized.
  void for_each_index(int count, auto visit) const {
    if (size() == stated_.n + stated_.m) {
      for (int k = 0; k < count; ++k) visit(k, k);
    } else {
      for (int k = 0; k < count; ++k) visit(k, caller_index(k));
    }
  }
  // Sets x from all of the caller's variables, and moves it inside its bounds.
  void load(View caller_x, Span x) const;

  const Problem& stated() const { return stated_; }
  const Options& options() const { return stated_.options; }
  const Structure& structure() const { return structure_; }
  const LinearRows& linear_rows() const { return linear_; }
  const Presolve& presolve() const { return presolve_; }
  // Where computations on this problem count their work.
  Limits& limits() const { return linear_.limits(); }

 private:
  void scale_bounds();

  const Problem& stated_;
  const LinearRows& linear_;
  const Presolve& presolve_;
  Structure structure_;
  Scaling scaling_;
  Vector units_;
  Vector lower_;
  Vector upper_;
  bool has_gradient_ = true;
  bool has_jacobian_ = true;
  bool has_scaled_variables_ = false;
  bool keeps_linear_rows_ = false;
};

}  // namespace weir
