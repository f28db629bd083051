#include "solver/examiner.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

// Central differences replace forward ones once the residuals are below this. A fit's gradient
// comes from its Jacobian, for which forward ones mostly suffice.
constexpr double near_solution = 1e-4;

// An optimum with KktError::needs_polishing is polished by up to this many more Newton steps, as
// long as each lowers the error.
constexpr int most_polishing_steps = 2;
// A fit's optimum is coarse if the next step changes a parameter by this share of its value.
constexpr double fit_resolution = 1e-7;

// With exact derivatives, noise below this share of the objective's size does not end a run as
// noise-limited. It may come from cancellation, which another path avoids.
constexpr double cancellation_share = 1e-8;

bool changes_a_parameter(const Point& point, View step) {
  for (int j = 0; j < length(step); ++j) {
    if (std::abs(step[j]) > fit_resolution * std::abs(point.values[j])) return true;
  }
  return false;
}

}  // namespace

Examiner::Examiner(const Oracles& oracles)
    : oracles_(oracles),
      problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      gauge_(problem_),
      candidates_(problem_),
      noise_gains_(problem_, gauge_),
      faded_slopes_(problem_),
      path_(problem_.n()),
      runaway_(oracles, gauge_.terms()),
      violation_(oracles, gauge_, candidates_),
      latest_multipliers_(problem_.size()) {}

void Examiner::begin_solve(const Point& start, bool warm) {
  gauge_.sizes().forget(warm);
  candidates_.clear();
  noise_gains_.begin_solve();
  faded_slopes_.forget();
  path_.reset(!oracles_.hessians.is_exact() && problem_.n() <= largest_dense_search);
  runaway_.begin_solve(start);
  violation_.begin_solve(warm);
  has_doubtful_curvature_ = false;
  optima_ = 0;
  seeks_feasibility_ = is_polishing_ = false;
}

void Examiner::begin_run(bool new_path, bool seeks_feasibility) {
  if (new_path) gauge_.sizes().forget(false);
  if (!descent_) descent_.emplace(oracles_, gauge_, path_);
  noise_progress_.begin_run(problem_.uses_differences());
  violation_.begin_run();
  seeks_feasibility_ = seeks_feasibility;
  is_polishing_ = false;
  polishing_steps_ = 0;
}

void Examiner::forget_plan() {
  descent_.reset();
  runaway_.forget_plan();
  spare_ = {};
}

void Examiner::take_new_noise() {
  violation_.forget();
  candidates_.noise_limited.exists = false;
}

void Examiner::convert(const Scaling& old) {
  if (old == problem_.scaling()) return;
  gauge_.sizes().convert(old);
  path_.forget();
}

void Examiner::assign(const Iterate& point, View multipliers, Solution& solution,
                      View residual) const {
  solution.assign(problem_, point, multipliers, residual);
  const Precision precision = evaluator_.precision();
  solution.noise = precision.may_limit_accuracy
                       ? precision.of_objective / std::abs(problem_.scaling().objective)
                       : 0;
}

std::optional<Ending> Examiner::examine(const Iterate& point, View multipliers,
                                        Solution& solution) {
  // Sizes that runaway iterates have inflated excuse nothing.
  if (runaway_.has_come_back(point)) gauge_.sizes().forget(false);
  multipliers = gauge_.usable_multipliers(point, multipliers);
  copy(multipliers, latest_multipliers_);
  if (evaluator_.may_be_noise_limited()) evaluator_.noise().weigh(point, multipliers);
  KktError& error = solution.error = gauge_.record(point, multipliers, evaluator_.precision());
  assign(point, multipliers, solution, gauge_.terms().residual);
  path_.record(point.x());

  const bool was_feasible = candidates_.has_been_feasible();
  if (!was_feasible && !seeks_feasibility_ && runaway_.is_inflated(point)) {
    error.relative.feasibility = infinity;
    latest_is_best_ = false;
    return Ending::ran_away;
  }
  violation_.take_iterate(point, solution);
  latest_is_best_ = candidates_.rank(solution);
  if (latest_is_best_) noise_gains_.take_best(point);
  faded_slopes_.take_iterate(point, latest_is_best_);
  if (error.caller.largest() <= near_solution && problem_.stated().has_objective() &&
      !problem_.stated().is_fit())
    evaluator_.refine_differences();

  const Candidate& optimal = candidates_.optimal;
  if (std::exchange(is_polishing_, false) && candidates_.holds(optimal) &&
      error.largest() >= optimal.solution.error.largest())
    return Ending::optimal;
  if (!candidates_.has_been_feasible()) return std::nullopt;
  if (!was_feasible) runaway_.take_first_feasible(point);
  // Far out, a row holds only up to the rounding of its terms, whatever the caller's unit.
  if (error.relative.feasibility <= problem_.options().tol && runaway_.diverges(solution))
    return Ending::unbounded;
  return std::nullopt;
}

std::optional<Ending> Examiner::examine_ray(const Iterate& point, Solution& solution) {
  const std::optional<Ending> ending = runaway_.follow_if_due(point);
  if (ending == Ending::unbounded) return end_on_ray(solution);
  return seeks_feasibility_ ? std::nullopt : ending;
}

KktError Examiner::preview(const Iterate& point, View step, View multipliers) {
  KktError error = gauge_.measure(point, multipliers);
  error.step = gauge_.step_error(point, step, multipliers);
  if (!candidates_.has_been_feasible() && runaway_.is_inflated(point))
    error.relative.feasibility = infinity;
  return error;
}

std::optional<Ending> Examiner::examine_step(const Iterate& point, View step, View multipliers,
                                             Solution& solution) {
  const std::optional<Ending> ending = examine_residuals(point, step, multipliers, solution);
  if (ending || step.empty() || !evaluator_.may_be_noise_limited()) return ending;
  return examine_noise(point, step, gauge_.usable_multipliers(point, multipliers), solution);
}

std::optional<Ending> Examiner::examine_residuals(const Iterate& point, View step, View multipliers,
                                                  Solution& solution) {
  const double tol = problem_.options().tol;
  const double loosest = loosest_tolerance(problem_.options());
  if (solution.error.feasibility() > loosest) return std::nullopt;
  // With a kept Hessian, an iterate that has passed would only be measured again as it was.
  const bool has_passed = point.hessian.is_kept && solution.error.is_within(tol);
  multipliers = has_passed ? latest_multipliers_ : gauge_.usable_multipliers(point, multipliers);
  KktError error = has_passed ? solution.error : gauge_.measure(point, multipliers);
  if (std::min(error.largest(), solution.error.largest()) > loosest) return std::nullopt;
  const double of_step = gauge_.step_error(point, step, multipliers);

  // The Hessian is now this point's, so the iterate's own multipliers are measured again.
  if (!are_identical(multipliers, latest_multipliers_) &&
      (error.largest() > tol || solution.error.largest() < error.largest())) {
    if (gauge_.measure(point, latest_multipliers_).largest() <= error.largest())
      multipliers = latest_multipliers_;
    error = gauge_.measure(point, multipliers);
  }
  error.step = of_step;
  // Without an objective the verdict is on the values, and the slopes give only their sizes.
  const bool rests_on_differences =
      problem_.uses_differences() && problem_.stated().has_objective();
  if (rests_on_differences && evaluator_.has_coarse_differences() && error.largest() > tol)
    return std::nullopt;
  if (problem_.stated().is_fit() && !problem_.uses_differences())
    error.needs_polishing = changes_a_parameter(point, step);
  if (rests_on_differences && error.largest() <= loosest)
    confirm_differences(point, multipliers, error);
  if (!are_identical(multipliers, latest_multipliers_)) assign(point, multipliers, solution);
  solution.error = error;
  return error.largest() <= loosest ? consider_candidate(point, step, multipliers, solution)
                                    : std::nullopt;
}

// Finite differences count only as far as a second set, with another step, confirms them.
void Examiner::confirm_differences(const Iterate& point, View multipliers, KktError& error) {
  const double loosest = loosest_tolerance(problem_.options());
  double& stationarity = error.caller.stationarity;
  stationarity = std::max(stationarity, gauge_.meter().hidden_by_differences(point));
  if (stationarity <= loosest) {
    spare_ = point;
    const bool is_confirmed = evaluator_.differentiate_again(spare_);
    const KktError second = is_confirmed ? gauge_.measure(spare_, multipliers) : error;
    const double unconfirmed = std::max(near_solution, 2 * loosest);
    stationarity = std::max(stationarity, is_confirmed ? second.caller.stationarity : unconfirmed);
    error.relative.stationarity =
        std::max(error.relative.stationarity, second.relative.stationarity);
    gauge_.measure(point, multipliers);
  }
  if (stationarity > problem_.options().tol) evaluator_.refine_differences();
}

// Most acceptable points are soon followed by an optimum, so they are confirmed only if the run
// ends without one.
std::optional<Ending> Examiner::consider_candidate(const Iterate& point, View step,
                                                   View multipliers, Solution& solution) {
  const KktError& error = solution.error;
  const double margin = gauge_.clear_margin(point, error.largest());
  const PointEvidence evidence = evidence_on(point, step, solution, margin);
  const PointRuling ruling = judge_first_order(evidence, problem_.options());
  if (Candidate& acceptable = candidates_.acceptable;
      ruling == PointRuling::acceptable &&
      (!has_acceptable_point() || error.largest() <= acceptable.solution.error.largest()))
    acceptable.take(solution, margin, evidence, step);
  if (!error.is_within(problem_.options().tol)) return std::nullopt;
  if (ruling == PointRuling::undercut) return Ending::undercut;

  const bool is_lower = !candidates_.holds(candidates_.optimal);
  if (!is_lower && polishing_steps_ == 0 && !has_better_multipliers(point, solution))
    return Ending::optimal;
  const double multiplier_ratio = gauge_.multiplier_ratio(point);
  if (is_lower || polishing_steps_ == 0) {
    if (const auto ending =
            confirm(describe(point, multipliers, solution.step), step, evidence, solution))
      return ending;
  }
  if (is_lower) ++optima_;
  candidates_.optimal.take(solution, margin, evidence, {});
  candidates_.optimal.is_confirmed = true;
  optimum_multiplier_ratio_ = multiplier_ratio;
  is_polishing_ = error.needs_polishing && oracles_.hessians.has_matrix() &&
                  !(problem_.stated().is_fit() && problem_.uses_differences()) &&
                  polishing_steps_ < most_polishing_steps;
  if (!is_polishing_) return Ending::optimal;
  ++polishing_steps_;
  return std::nullopt;
}

// Where the rows leave no interior, the multipliers of one optimum may be of any size. So an
// optimum with huge ones gives way to an equally low one with smaller ones.
bool Examiner::has_better_multipliers(const Point& point, const Solution& solution) const {
  const double margin = gauge_.equal_margin(point);
  return optimum_has_huge_multipliers() &&
         solution.cost() <= candidates_.optimal.solution.cost() + margin &&
         gauge_.multiplier_ratio(point) < optimum_multiplier_ratio_;
}

bool Examiner::optimum_has_huge_multipliers() const {
  return optimum_multiplier_ratio_ > huge_multiplier_ratio;
}

// Forward differences are too coarse to show that a gain is lost in the noise.
std::optional<Ending> Examiner::examine_noise(const Iterate& point, View step, View multipliers,
                                              Solution& solution) {
  if (may_be_cancellation()) return std::nullopt;
  const KktError error = gauge_.measure(point, multipliers);
  const Precision precision = evaluator_.precision();
  const NoiseEvidence noise = noise_gains_.measure(point, step, multipliers, error, precision);
  noise_progress_.record({point.objective, error, noise, precision});
  if (noise_progress_.wants_finer_differences()) evaluator_.refine_differences();
  if (precision.has_coarse_differences || !is_lost_in_noise(noise)) return std::nullopt;

  const double margin = gauge_.clear_margin(point, 0);
  PointEvidence evidence = evidence_on(point, step, solution, margin);
  evidence.is_lost_in_noise = true;
  if (evidence.is_undercut) return Ending::undercut;
  Candidate& candidate = candidates_.noise_limited;
  // Such iterates in a row are equally low, so a violation decides between them.
  const bool is_more_violated = noise_progress_.was_lost_before() && candidates_.holds(candidate) &&
                                !candidates_.is_feasible(solution) &&
                                error.feasibility() > candidate.solution.error.feasibility();
  if (!is_more_violated) {
    candidate.take(solution, margin, evidence, step);
    assign(point, multipliers, candidate.solution);
    candidate.solution.error = error;
  }
  if (!noise_progress_.is_lost_for_good()) return std::nullopt;
  if (const auto ending =
          confirm(describe(point, multipliers, solution.step), step, evidence, solution))
    return ending;
  candidate.is_confirmed = true;
  return Ending::noise_limited;
}

bool Examiner::may_be_cancellation() const {
  const Precision precision = evaluator_.precision();
  return !problem_.uses_differences() && !problem_.stated().is_fit() &&
         precision.derivative_error == 0 &&
         precision.of_lagrangian < cancellation_share * gauge_.sizes().objective();
}

}  // namespace weir
