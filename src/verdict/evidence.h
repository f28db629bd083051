// What the judge (judge.h) rules on: plain numbers and findings. A finding that is empty has not
// been looked for yet.
#pragma once

#include <optional>

#include "core/status.h"
#include "verdict/solution.h"

namespace weir {

using Finding = std::optional<bool>;

// On a point that may be a minimum.
struct PointEvidence {
  KktError error = {};
  bool is_lost_in_noise = false;  // by the rule of that name
  bool is_undercut = false;       // a feasible point that was seen is clearly lower
  double growth = 1;              // see moderate_sizes.h

  // Of the next step s: its length over that of the last step, and the second-order change
  // s'Hs / 2 over the objective's variation so far, if s were as long as the variables' ranges.
  double step_ratio = 0;
  double curvature_share = 1;

  // Whether probes have found a lower feasible point: further out on the ray from the start; along
  // a direction of negative or zero curvature; and further along the next step.
  Finding falls_along_ray = {};
  Finding falls_along_curvature = {};
  Finding falls_further_along = {};
  bool ray_is_lost = false;  // see RayRuling::lost
};

// On an iterate of a problem whose values may be noisy. Gains are predicted decreases of the
// Lagrangian.
struct NoiseEvidence {
  bool is_feasible = false;  // within the noise
  double deviation = 0;      // the standard deviation of the Lagrangian
  double gain_of_step = 0;
  double gain_of_one_variable = 0;  // the largest, if one variable moves alone
  bool has_wrong_slopes = false;    // the given derivatives are too far off for that to be noise
  // The largest entry of the Lagrangian's gradient, over its terms and its change across the
  // variables' sizes. It is 0 unless the derivatives are exact.
  double exact_slope = 0;
  // The rows' terms in that gradient over the objective's. It is large where they cancel.
  double multiplier_ratio = 0;
};

// On a point where a method finds the violation stationary.
struct ViolationEvidence {
  bool has_been_feasible = false;
  // The largest violation of a row: as the caller's residual, and beside the row's own terms.
  double callers_violation = 0;
  double relative_violation = 0;
  // The sum of the scaled rows' violations, over that at the start.
  double remaining_share = 1;
  // Shares of the violation: that the method's next step promises to remove, and that a move of one
  // variable by its size would remove to first order.
  double promised_share = 0;
  double slope_share = 0;
  // Whether the violation falls along a step of any length that an LP finds, or along negative
  // curvature.
  Finding falls_along_long_step = {};
  Finding falls_along_curvature = {};
};

// On the latest of a sequence of probes along a ray, each many times as far out as the one before.
struct RayEvidence {
  bool is_evaluated = false;
  bool is_feasible = false;
  double growth = 0;                // of the last probe that was feasible and lower
  bool is_beyond_infinity = false;  // a variable is past diverging_iterates_tol
  bool has_bound_ahead = false;     // of a row that the ray moves
  // The decrease of the objective since the probe before, and since the ray's origin.
  double decrease = 0;
  double total_decrease = 0;
  // Whether a tiny error in the ray's direction may have spoilt the probe, since the terms of the
  // objective cancel along it, or those of the rows that could not be met.
  bool terms_cancel = false;
  bool row_terms_cancel = false;
  // Whether rounding errors in the objective outweigh its decrease.
  Finding is_lost_in_rounding = {};
};

// On a solve whose last run has ended. Each kind of point has passed its own rule.
struct SolveEvidence {
  std::optional<Status> limit = {};  // that has ended the solve, or a request to stop
  bool is_unbounded = false;
  bool has_optimum = false;
  bool has_acceptable_point = false;
  bool has_noise_limited_point = false;
  bool has_minimum_of_violation = false;
  bool evaluations_fail = false;
};

}  // namespace weir
