// Finite differences for the first derivatives that the caller does not give. Every probe stays
// inside the bounds: next to a bound, or to where a function fails, the formula is one-sided.
// Columns that share no row are probed together. A sweep probes all such groups once.
//
// Two probes also show the curvature along each variable. Where the values are noisy, it sets the
// next steps (difference_step.h).
#pragma once

#include <span>
#include <vector>

#include "evaluation/difference_step.h"
#include "evaluation/noise.h"

namespace weir {

class Differences {
 public:
  // What a sweep starts from, in the caller's units.
  struct Origin {
    View x;
    View objective;  // its value, or a fit's residuals
    View constraints;
    View units;                    // the typical size of each free variable
    const Noise* noise = nullptr;  // if it is significant
  };

  Differences(const Problem& problem, Callbacks& callbacks, const Structure& structure);

  void begin_solve();
  // Curvatures that were measured under a wrong estimate of the noise may be no more than noise.
  void forget_curvatures();
  // The next request is answered by a new sweep.
  void forget() { known_ = false; }

  // Returns false if a function fails on both sides of some variable.
  bool estimate(const Origin& origin, Formula formula, bool of_objective, bool of_constraints);
  // The caller's index of that variable.
  int failed_variable() const { return failed_variable_; }

  // In the caller's units: the gradient or the residuals' Jacobian, and the constraints' Jacobian.
  const Vector& objective_slopes() const { return objective_.slopes; }
  const Vector& constraint_slopes() const { return constraints_.slopes; }
  // If the values are noisy: the error of the scaled Lagrangian's derivative by free variable j,
  // and its absolute second derivative. The variable is in the caller's units.
  double slope_noise(int j) const { return slope_noises_[j]; }
  double curvature(int j) const { return curvatures_[j]; }

 private:
  // The outputs of one callback, and their derivatives by entry of its pattern.
  struct Block {
    Block(const Pattern& pattern, int columns, int first, Limits& limits);

    int first_output;  // in the numbering of noise_meter.h
    Pattern by_column;
    std::vector<int> entry_at;  // the place in `slopes` of each entry of by_column
    Pattern groups;
    std::vector<bool> has_entries;  // by output
    Vector slopes;
    Vector curvatures;      // in the order of by_column; 0 until they are known
    bool is_swept = false;  // whether the present sweep calls this callback
    View at_origin;
    Vector at_near;
    Vector at_far;
  };
  using Group = std::span<const int>;
  enum class Side { any, below, above };

  void for_each_entry(int j, auto visit);
  ColumnSums sums_of(int j);
  double step_for(int j);
  bool shortens_step(int j);
  bool sweep(const Pattern& groups);
  void send_batch(const Pattern& groups, int first, int end);
  int swept_flags() const;
  int probes_per_group() const { return has_two_probes(formula_) ? 2 : 1; }
  Side first_side() const { return formula_ == Formula::backward ? Side::below : Side::any; }
  void move_to_probes(Group group);
  void move_back(Group group);
  bool difference(Group group);
  bool probe(Group group);
  void place_probes(int j, Side side);
  bool evaluate(Group group);
  void store(int j);
  void find_parameter_scales();

  const Problem& problem_;
  Callbacks& callbacks_;
  const Structure& structure_;
  Block objective_;
  Block constraints_;
  const Origin* origin_ = nullptr;
  Formula formula_ = Formula::forward;
  Vector x_;
  // The probes. Outside the present group they equal x_.
  Vector near_x_;
  Vector far_x_;
  // By free variable.
  Vector steps_;
  Vector step_shares_;  // below 1 where the usual step has proved too long
  Vector near_offsets_;
  Vector far_offsets_;
  Vector slope_noises_;
  Vector curvatures_;
  Vector parameter_scales_;  // of a fit; empty before its first sweep
  Vector residual_terms_;
  bool known_ = false;  // whether the slopes are those at x_ by formula_
  int failed_variable_ = 0;
};

}  // namespace weir
