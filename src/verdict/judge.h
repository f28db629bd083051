// The rules for all verdicts. Each is a pure function of its evidence: the judge evaluates nothing
// and changes nothing. Where it lacks a finding, it names what it needs; the supervisor gets that,
// and asks again.
#pragma once

#include "core/options.h"
#include "verdict/evidence.h"

namespace weir {

// Beyond this growth (moderate_sizes.h), iterates may be running off along a ray.
inline constexpr double far_growth = 1e6;

// Whether rows that seem to hold at a point of this growth prove that the problem is feasible.
// Further out, the rounding of their terms could hide a conflict.
bool can_show_feasibility(double growth);

// Whether no step can gain more than the noise, or the rounding of the values.
bool is_lost_in_noise(const NoiseEvidence& evidence);
// The gain that is lost in noise of this standard deviation.
double gain_lost_in(double deviation);

enum class PointRuling {
  unconverged,
  undercut,     // a lower point was seen before
  not_minimal,  // a probe has found a lower point
  needs_ray,
  needs_curvature,
  needs_point_further_along,
  // In descending order of merit.
  optimal,
  acceptable,
  noise_limited,
};
// The first-order part of the next rule: it gives one of the first two rulings or the last three.
PointRuling judge_first_order(const PointEvidence& evidence, const Options& options);
PointRuling judge_point(const PointEvidence& evidence, const Options& options);

// Whether a row is violated by more than the tolerances and rounding explain, in any units.
bool is_clearly_violated(const ViolationEvidence& evidence, const Options& options);

enum class ViolationRuling {
  no_evidence,  // the violation is not clear, or not converged
  reducible,    // a long step leads to a less violated point
  saddle,       // negative curvature does
  needs_long_step,
  needs_curvature,
  infeasible,
};
ViolationRuling judge_violation(const ViolationEvidence& evidence, const Options& options);

enum class RayRuling {
  needs_next_probe,
  needs_rounding,
  limited,  // by a bound, a row or the objective's own curvature
  lost,     // errors in the direction or in the values may be what has ended the decrease
  unbounded,
};
RayRuling judge_ray(const RayEvidence& evidence);
// Whether that probe is feasible, and has kept up the objective's decrease.
bool keeps_falling(const RayEvidence& evidence);

Status judge_solve(const SolveEvidence& evidence);

}  // namespace weir
