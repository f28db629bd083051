#include "solver/violation_review.h"

#include <algorithm>

#include "problem/perturb.h"
#include "verdict/judge.h"

namespace weir {
namespace {

// An iterate is clearly less violated below this share of a minimum's violation. Methods weight the
// rows differently, so their minima differ somewhat in any one measure.
constexpr double clearly_less_violated = 1e-2;
// The most points around a minimum that are evaluated to see whether its rows are convex.
constexpr int convexity_probes = 3;

}  // namespace

void ViolationReview::take_iterate(const Point& point, const Solution& iterate) {
  if (!candidates_.has_been_feasible() && ++iterates_ > unwatched_iterates_)
    convexity_.take_iterate(point);
  const auto keep = [&](Violated& kept) {
    const View rows = candidates_.rows_of(iterate);
    kept.error = iterate.error;
    kept.rows.assign(rows.begin(), rows.end());
  };
  if (!has_iterate_) keep(start_);
  if (!has_iterate_ ||
      (!candidates_.has_been_feasible() &&
       iterate.error.caller.feasibility < least_violated_.error.caller.feasibility))
    keep(least_violated_);
  has_iterate_ = true;
}

void ViolationReview::note(const Iterate& point, View multipliers, double promised_share,
                           const StepReport& step) {
  noted_.assign(oracles_.problem, point, multipliers);
  noted_.error = gauge_.measure(point, multipliers);
  noted_.step = step;
  multipliers_.assign(multipliers.begin(), multipliers.end());
  promised_share_ = promised_share;
}

bool ViolationReview::has_minimum() const {
  return has_minimum_ && is_clear_throughout() &&
         candidates_.violation_of(candidates_.best()) >=
             clearly_less_violated * candidates_.violation_of(minimum_);
}

ViolationEvidence ViolationReview::evidence_on(const KktError& error, View rows) const {
  const double at_start = candidates_.violation_of(start_.rows);
  return {.has_been_feasible = candidates_.has_been_feasible(),
          .callers_violation = error.caller.feasibility,
          .relative_violation = error.relative.feasibility,
          .remaining_share = at_start > 0 ? candidates_.violation_of(rows) / at_start : 1};
}

bool ViolationReview::is_clear_throughout() const {
  return !candidates_.has_been_feasible() &&
         is_clearly_violated(evidence_on(least_violated_.error, least_violated_.rows),
                             oracles_.problem.options());
}

Ending ViolationReview::review(DescentSearch& descent, Iterate& less_violated) {
  const ScaledProblem& problem = oracles_.problem;
  ViolationEvidence evidence = evidence_on(noted_.error, candidates_.rows_of(noted_));
  evidence.promised_share = promised_share_;
  ViolationRuling ruling = judge_violation(evidence, problem.options());
  if (ruling == ViolationRuling::no_evidence) return Ending::stalled;

  Iterate& point = less_violated;
  problem.load(noted_.values, point.x());
  if (!oracles_.evaluator.evaluate_with_derivatives(point)) return Ending::evaluation_failed;
  gauge_.measure(point, multipliers_);
  evidence.slope_share = gauge_.violation_slope_share(point, multipliers_);
  while (ruling == ViolationRuling::needs_long_step || ruling == ViolationRuling::needs_curvature) {
    if (ruling == ViolationRuling::needs_long_step) {
      if (!search_) search_.emplace(oracles_, gauge_.meter());
      evidence.falls_along_long_step = search_->move_lower(point);
    } else {
      const bool falls = descent.falls_along_curvature({point, multipliers_, 0});
      if (falls) point.move_to(descent.lower());
      evidence.falls_along_curvature = falls;
    }
    ruling = judge_violation(evidence, problem.options());
  }
  if (ruling == ViolationRuling::reducible) return Ending::reducible;
  if (ruling == ViolationRuling::saddle) return Ending::violation_saddle;
  if (ruling != ViolationRuling::infeasible) return Ending::stalled;
  if (!has_minimum_ || candidates_.violation_of(noted_) < candidates_.violation_of(minimum_)) {
    minimum_ = noted_;
    conflict_ = multipliers_;
  }
  has_minimum_ = true;
  probe_convexity(point);
  return Ending::infeasible;
}

// The iterates may not have moved along the directions in which the rows bend.
void ViolationReview::probe_convexity(Iterate& point) {
  const ScaledProblem& problem = oracles_.problem;
  for (int seed = 0; seed < convexity_probes && !may_be_local(); ++seed) {
    problem.load(minimum_.values, point.x());
    perturb(problem.lower(), problem.upper(), 1, first_mixed_seed + seed, point.x());
    if (oracles_.evaluator.evaluate_with_derivatives(point)) convexity_.take_iterate(point);
  }
}

}  // namespace weir
