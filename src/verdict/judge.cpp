#include "verdict/judge.h"

#include <algorithm>

namespace weir {
namespace {

// At this growth, rounding errors are 2e-7 of a row's terms at the start.
constexpr double largest_resolved_growth = 1e9;

// A gain of up to this many standard deviations is lost in the noise.
constexpr double lost_deviations = 5;
// Beyond this, the errors of noisy differences may have made dependent rows look independent.
constexpr double doubtful_multiplier_ratio = 1e3;
// Beyond this, exact derivatives show a clear slope, whatever the values say.
constexpr double clear_slope = 1e-2;

// The curvature along the last steps has vanished if they shrink only linearly, by no more than
// this ratio, and its share (see PointEvidence) is below the next number.
constexpr double linear_step_ratio = 1e-2;
constexpr double vanished_curvature_share = 1e-1;

// At a converged minimum of the violation, its two shares (see ViolationEvidence) are below these.
constexpr double converged_promise = 1e-6;
constexpr double converged_slope = 1e-1;
// A clear violation is beyond this many times the loosest tolerance.
constexpr double clear_tolerances = 10;
// A violation below this share of its row's terms may be their rounding error.
constexpr double rounding_violation = 1e-13;

// A probe on a ray must contribute this share of the total decrease. Otherwise the objective is
// levelling off, as 1 / x does.
constexpr double least_share_of_decrease = 1e-3;
// From this growth on, rounding errors in the functions' values may end the ray: those of
// x'Qx outweigh a linear term at about 1e13.
constexpr double rounded_values_growth = 1e10;
// From this growth on, the last digits of x itself are as large as the start, so a function whose
// terms cancel along the ray can no longer be followed.
constexpr double rounded_point_growth = 1e15;

bool has_vanished_curvature(const PointEvidence& evidence) {
  return evidence.step_ratio >= linear_step_ratio &&
         evidence.curvature_share <= vanished_curvature_share;
}

}  // namespace

// The caller's residual has an absolute floor, and so calls any violation small in tiny units. The
// relative one calls any violation large where all of a row's terms vanish. So it counts only as
// far as the violation at the start has not been all but removed.
bool is_clearly_violated(const ViolationEvidence& evidence, const Options& options) {
  const double tolerance = clear_tolerances * loosest_tolerance(options);
  const bool is_clear_in_tiny_units =
      evidence.relative_violation > tolerance && evidence.remaining_share > tolerance;
  return evidence.relative_violation > rounding_violation &&
         (evidence.callers_violation > tolerance || is_clear_in_tiny_units);
}

bool can_show_feasibility(double growth) { return growth <= largest_resolved_growth; }

double gain_lost_in(double deviation) { return lost_deviations * deviation; }

bool is_lost_in_noise(const NoiseEvidence& evidence) {
  const double lost = gain_lost_in(evidence.deviation);
  return evidence.is_feasible && !evidence.has_wrong_slopes && evidence.gain_of_step <= lost &&
         evidence.gain_of_one_variable <= lost && evidence.exact_slope <= clear_slope &&
         evidence.multiplier_ratio <= doubtful_multiplier_ratio;
}

PointRuling judge_first_order(const PointEvidence& evidence, const Options& options) {
  const bool is_acceptable = evidence.error.largest() <= loosest_tolerance(options);
  if (!is_acceptable && !evidence.is_lost_in_noise) return PointRuling::unconverged;
  if (evidence.is_undercut) return PointRuling::undercut;
  if (evidence.error.is_within(options.tol)) return PointRuling::optimal;
  return is_acceptable ? PointRuling::acceptable : PointRuling::noise_limited;
}

PointRuling judge_point(const PointEvidence& evidence, const Options& options) {
  const PointRuling first_order = judge_first_order(evidence, options);
  if (first_order == PointRuling::unconverged || first_order == PointRuling::undercut)
    return first_order;
  const struct {
    bool applies;
    Finding falls;
    PointRuling need;
  } tests[] = {
      {evidence.growth >= far_growth, evidence.falls_along_ray, PointRuling::needs_ray},
      {true, evidence.falls_along_curvature, PointRuling::needs_curvature},
      {has_vanished_curvature(evidence), evidence.falls_further_along,
       PointRuling::needs_point_further_along},
  };
  for (const auto& test : tests) {
    if (test.falls.value_or(false)) return PointRuling::not_minimal;
    if (test.applies && !test.falls) return test.need;
  }
  // The noise that iterates meet far out on a ray is of their own making.
  const bool may_be_running_away =
      first_order == PointRuling::noise_limited && evidence.ray_is_lost;
  return may_be_running_away ? PointRuling::unconverged : first_order;
}

ViolationRuling judge_violation(const ViolationEvidence& evidence, const Options& options) {
  if (evidence.has_been_feasible ||
      std::max(evidence.callers_violation, evidence.relative_violation) <=
          loosest_tolerance(options))
    return ViolationRuling::no_evidence;
  if (!evidence.falls_along_long_step) return ViolationRuling::needs_long_step;
  if (*evidence.falls_along_long_step) return ViolationRuling::reducible;
  const bool has_converged =
      evidence.promised_share <= converged_promise && evidence.slope_share <= converged_slope;
  if (!has_converged || !is_clearly_violated(evidence, options))
    return ViolationRuling::no_evidence;
  if (!evidence.falls_along_curvature) return ViolationRuling::needs_curvature;
  return *evidence.falls_along_curvature ? ViolationRuling::saddle : ViolationRuling::infeasible;
}

bool keeps_falling(const RayEvidence& evidence) {
  return evidence.is_evaluated && evidence.is_feasible && evidence.decrease > 0 &&
         evidence.decrease >= least_share_of_decrease * evidence.total_decrease;
}

// A ray is followed until it is beyond infinity, or until doubles can no longer tell what the
// functions do along it.
RayRuling judge_ray(const RayEvidence& evidence) {
  const RayRuling at_end = evidence.has_bound_ahead ? RayRuling::limited : RayRuling::unbounded;
  if (keeps_falling(evidence))
    return evidence.is_beyond_infinity ? at_end : RayRuling::needs_next_probe;
  const bool has_drifted =
      !evidence.is_evaluated || evidence.terms_cancel || evidence.row_terms_cancel;
  if (has_drifted && evidence.growth >= rounded_point_growth) return at_end;
  if (evidence.row_terms_cancel && evidence.growth >= rounded_values_growth) return at_end;
  if (evidence.is_feasible && evidence.growth >= rounded_values_growth) {
    if (!evidence.is_lost_in_rounding) return RayRuling::needs_rounding;
    if (*evidence.is_lost_in_rounding) return at_end;
  }
  return has_drifted ? RayRuling::lost : RayRuling::limited;
}

// An optimum is complete evidence, so a limit that ends the search for a better one does not
// replace it. The lesser verdicts all say that nothing more can be gained, which a limit leaves
// open. A request to stop is always reported.
Status judge_solve(const SolveEvidence& evidence) {
  if (evidence.limit == Status::stopped) return Status::stopped;
  if (evidence.is_unbounded) return Status::unbounded;
  if (evidence.has_optimum) return Status::optimal;
  if (evidence.limit) return *evidence.limit;
  if (evidence.has_acceptable_point) return Status::acceptable;
  if (evidence.has_noise_limited_point) return Status::noise_limited;
  if (evidence.has_minimum_of_violation) return Status::infeasible;
  return evidence.evaluations_fail ? Status::evaluation_failed : Status::stalled;
}

}  // namespace weir
