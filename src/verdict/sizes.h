// What the iterates of a solve have shown of the size of each variable, row and gradient entry, and
// of the objective. These are what residuals and steps are measured against, so that no verdict
// depends on the caller's units. All are in the units of the scaled problem.
//
// A quantity that tends to zero has no size of its own. It is measured against a small share of the
// largest size that it has had, which is called its "peak".
#pragma once

#include <optional>

#include "evaluation/iterate.h"
#include "hessian/secant.h"
#include "verdict/terms.h"

namespace weir {

class Sizes {
 public:
  explicit Sizes(const ScaledProblem& problem);

  // Clears the history. `warm` says that the next iterates start near a solution.
  void forget(bool warm);
  // Converts all sizes from the old scaling to the problem's present one.
  void convert(const Scaling& old);

  // Takes an iterate and its terms.
  void record(const Iterate& point, View multipliers, const Terms& terms);
  // Takes other multipliers for the latest iterate, or a point that is no iterate.
  void update(const Point& point, const Terms& terms);
  // Takes that point's Hessian, if it has one.
  void update_curvature(const Hessian& hessian, const Terms& terms);

  // Stacked: the length of the interval that a variable or row has covered, this value included.
  double range(int k, double value) const {
    return std::max(highest_[k], value) - std::min(lowest_[k], value);
  }
  // Stacked: the largest magnitude so far of a variable or of a row's terms and value.
  double peak(int k) const { return peaks_[k]; }
  // The geometric mean of the same over the iterates, which one outlier hardly changes.
  double typical(int k) const { return std::exp2(exponent_sums_[k] / std::max(iterates_, 1)); }
  // The largest that the terms of an entry of the Lagrangian's gradient have been.
  double gradient_peak(int j) const { return gradient_peaks_[j]; }
  // (|H||x|)_j: how much entry j of the Lagrangian's gradient can change when the variables move by
  // their present values. Without a Hessian, it is estimated from the latest step.
  double curvature(int j) const { return curvature_[j]; }
  // The same with the peaks in place of |x|.
  double curvature_at_peaks(int j) const { return curvature_at_peaks_[j]; }
  // How far the objective is from its first value.
  double variation(const Point& point) const {
    return std::abs(first_objective_ - point.objective);
  }
  // What a change of the objective is compared with; see update().
  double objective() const { return objective_; }
  // The largest that the objective or one of its terms has been, or would be at the peaks.
  double objective_peak() const { return objective_peak_; }
  // The least size of an objective that tends to zero.
  double least_objective() const;
  // As objective(), but with a higher floor, for tests that need not resolve a minimum of zero.
  double loose_objective() const;
  // Whether there has been more than one iterate.
  bool has_history() const { return iterates_ > 1; }

 private:
  void take_secant(const Point& point, View multipliers, const Terms& terms);

  const ScaledProblem& problem_;
  Vector lowest_;
  Vector highest_;
  Vector peaks_;
  Vector exponent_sums_;  // of the magnitudes, in base 2, over the iterates
  Vector gradient_peaks_;
  Vector curvature_;
  Vector curvature_at_peaks_;
  std::optional<Secant> secant_;
  double first_objective_ = 0;
  double objective_ = 0;
  double objective_peak_ = 0;
  int iterates_ = 0;
  bool warm_ = false;
};

}  // namespace weir
