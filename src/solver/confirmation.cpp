// The examiner's part that spends evaluations: it gets the findings that the judge asks for on a
// candidate, and on a run that has ended.
#include <algorithm>
#include <cmath>

#include "solver/examiner.h"

namespace weir {
namespace {

// A Hessian serves for other multipliers if they differ by less than this share of the largest.
constexpr double same_multipliers_share = 1e-6;
// A next step below this share of x is rounding error, and its direction means nothing.
constexpr double meaningless_step_share = 1e-13;
// A probe on the ray shows further descent if it is this many times as far out as the point.
constexpr double further_out = 2;

}  // namespace

PointEvidence Examiner::evidence_on(const Iterate& point, View step, const Solution& solution,
                                    double margin) {
  PointEvidence evidence{.error = solution.error,
                         .is_undercut = candidates_.is_undercut(solution, margin),
                         .growth = runaway_.growth(point)};
  const double last_step = solution.step.norm * solution.step.size;
  if (last_step > 0 && max_norm(step) > meaningless_step_share * max_norm(point.x())) {
    evidence.step_ratio = max_norm(step) / last_step;
    evidence.curvature_share = gauge_.curvature_share(point, step);
  }
  return evidence;
}

// A method evaluates the Hessian with the iterate's multipliers, except in restoration.
StationaryPoint Examiner::describe(const Iterate& point, View multipliers,
                                   const StepReport& step) const {
  double change = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k)
    change = std::max(change, std::abs(multipliers[k] - latest_multipliers_[k]));
  const bool has_own_hessian =
      point.hessian.is_exact && !point.hessian.is_kept && step.kind != StepKind::restoration &&
      change <= same_multipliers_share * max_norm(multipliers.subspan(problem_.n()));
  return {point, multipliers, 1, has_own_hessian,
          (step.is_convex || point.hessian.is_convex) && oracles_.hessians.is_exact()};
}

// Returns nothing if the point has passed.
std::optional<Ending> Examiner::confirm(const StationaryPoint& at, View step,
                                        PointEvidence evidence, Solution& result) {
  DescentSearch& descent = descent_.value();
  const Point* lower = &descent.lower();
  while (true) {
    switch (judge_point(evidence, problem_.options())) {
      case PointRuling::needs_ray: {
        const RayRuling ray = runaway_.follow(at.iterate);
        if (ray == RayRuling::unbounded) return end_on_ray(result);
        evidence.ray_is_lost = ray == RayRuling::lost;
        const Point* furthest = runaway_.furthest();
        const bool falls = furthest != nullptr &&
                           runaway_.growth(*furthest) > further_out * evidence.growth &&
                           furthest->objective < at.iterate.objective;
        if (falls) lower = furthest;
        evidence.falls_along_ray = falls;
        break;
      }
      case PointRuling::needs_curvature:
        evidence.falls_along_curvature = descent.falls_along_curvature(at);
        break;
      case PointRuling::needs_point_further_along:
        evidence.falls_further_along = descent.falls_further_along(at, step);
        break;
      case PointRuling::unconverged:
        candidates_.noise_limited.exists = false;
        return Ending::stalled;
      case PointRuling::not_minimal:
        take_lower_point(*lower, at);
        return Ending::not_minimal;
      default:
        has_doubtful_curvature_ = descent.is_in_doubt();
        faded_slopes_.take_curvature(at.iterate.hessian);
        return std::nullopt;
    }
  }
}

// The same for a candidate of the run that has just ended.
std::optional<Ending> Examiner::confirm(Candidate& candidate, Solution& result) {
  if (candidate.is_confirmed || !candidates_.holds(candidate)) return std::nullopt;
  candidate.exists = false;
  Iterate point = oracles_.hessians.make_iterate();
  Vector multipliers(problem_.size());
  problem_.load(candidate.solution.values, point.x());
  evaluator_.load_multipliers(candidate.solution.multipliers, multipliers);
  if (!evaluator_.evaluate_with_derivatives(point)) return std::nullopt;
  gauge_.measure(point, multipliers);
  const std::optional<Ending> ending =
      confirm(describe(point, multipliers, candidate.solution.step), candidate.next_step,
              candidate.evidence, result);
  candidate.exists = candidate.is_confirmed = !ending;
  return ending;
}

Ending Examiner::end_on_ray(Solution& result) {
  if (spare_.values.empty()) spare_ = oracles_.hessians.make_iterate();
  spare_.move_to(*runaway_.furthest());
  fill(latest_multipliers_, 0);
  result.error = gauge_.measure(spare_, latest_multipliers_);
  assign(spare_, latest_multipliers_, result);
  return Ending::unbounded;
}

void Examiner::take_lower_point(const Point& lower, const StationaryPoint& at) {
  const double cost = at.iterate.objective / std::abs(problem_.scaling().objective);
  if (spare_.values.empty()) spare_ = oracles_.hessians.make_iterate();
  spare_.move_to(lower);
  Solution solution;
  solution.error = gauge_.measure(spare_, at.multipliers);
  assign(spare_, at.multipliers, solution);
  candidates_.rank_below(solution, cost);
}

// Once there is an optimum, a later run that finds nothing lower ends as optimal too.
Ending Examiner::review(Ending ending, Solution& last) {
  if (ending == Ending::limit || ending == Ending::unbounded) return ending;
  const bool is_cut_short = ending == Ending::slow || ending == Ending::misscaled;
  if (candidates_.holds(candidates_.optimal))
    return is_cut_short && last.cost() < candidates_.optimal.solution.cost() ? ending
                                                                             : Ending::optimal;
  if (Endings{Ending::abandoned, Ending::has_objective, Ending::linear_rows, Ending::too_far}
          .contains(ending))
    return ending;
  if (ending == Ending::not_minimal) {
    candidates_.acceptable.exists = candidates_.noise_limited.exists = false;
    return ending;
  }
  // The steps since an acceptable point say nothing of how it was reached.
  if (has_acceptable_point()) path_.forget();
  for (Candidate* candidate : {&candidates_.acceptable, &candidates_.noise_limited}) {
    if (const std::optional<Ending> refuted = confirm(*candidate, last)) return *refuted;
  }
  if (is_cut_short) return ending;
  if (candidates_.holds(candidates_.noise_limited)) return Ending::noise_limited;
  if (seeks_feasibility_ && candidates_.has_been_feasible()) return Ending::feasible;
  if (ending == Ending::violation_stationary) {
    if (spare_.values.empty()) spare_ = oracles_.hessians.make_iterate();
    ending = violation_.review(descent_.value(), spare_);
    if (ending == Ending::reducible || ending == Ending::violation_saddle) return ending;
  }
  if (violation_.has_minimum())
    return violation_.may_be_local() ? Ending::infeasible : Ending::convex_conflict;
  if (ending == Ending::stalled && !seeks_feasibility_ && violation_.is_clear_throughout() &&
      runaway_.is_out())
    return Ending::ran_away;
  return ending == Ending::infeasible ? Ending::stalled : ending;
}

Status Examiner::conclude(Ending ending, Status limit, Solution& result) const {
  const auto has = [&](const Candidate& each) {
    return each.is_confirmed && candidates_.holds(each);
  };
  const Status status =
      judge_solve({.limit = ending == Ending::limit ? std::optional(limit) : std::nullopt,
                   .is_unbounded = ending == Ending::unbounded,
                   .has_optimum = has(candidates_.optimal),
                   .has_acceptable_point = has(candidates_.acceptable),
                   .has_noise_limited_point = has(candidates_.noise_limited),
                   .has_minimum_of_violation = violation_.has_minimum(),
                   .evaluations_fail = ending == Ending::evaluation_failed});
  if (status == Status::unbounded) return status;
  result = status == Status::optimal         ? candidates_.optimal.solution
           : status == Status::acceptable    ? candidates_.acceptable.solution
           : status == Status::noise_limited ? candidates_.noise_limited.solution
           : status == Status::infeasible    ? violation_.minimum()
                                             : candidates_.best();
  result.objective_scaling = problem_.scaling().objective;
  return status;
}

}  // namespace weir
