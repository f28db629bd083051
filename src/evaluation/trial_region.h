// Keeps trial points where the caller's functions can be expected to work, in the scaled units.
//
// A Newton step on a poor model may be astronomically long, and a simulation need not survive being
// run there. So no trial lies far beyond the iterates that have made progress. And a function may
// be undefined on a bound, as log(x) is at 0, with the solution just inside. Once a trial has
// failed on arriving at a bound, steps go only most of the way to that variable's bounds.
#pragma once

#include <vector>

#include "linalg/vector.h"

namespace weir {

class TrialRegion {
 public:
  explicit TrialRegion(int n) : bounds_(n) {}

  void begin_solve();
  // Sizes the region for a run that starts at x.
  void begin_run(View x);
  // Grows the region for a new iterate: at once if that is clear progress, else only gradually.
  void extend(View x, bool is_progress);
  // In the maximum norm, around zero.
  double radius() const;
  bool contains(View x) const { return max_norm(x) <= radius(); }
  // The step length, up to `size`, for which x + length * step stays in the region.
  double longest_size(View x, View step, double size) const;

  // Notes which variables a trial has newly put on a bound.
  void note_trial(View origin, View trial, View lower, View upper);
  // The trial has failed, so the bounds of those variables count as singular from now on.
  void note_failure();
  // The share of the distance to its bounds that variable j may move.
  double fraction_to_bounds(int j) const;
  // Whether that is below 1 for any variable.
  bool has_singular_bounds() const { return has_singular_bounds_; }

 private:
  enum class Bounds : char { harmless, just_reached, singular };

  double trusted_size_ = 1;
  std::vector<Bounds> bounds_;
  bool has_singular_bounds_ = false;
};

}  // namespace weir
