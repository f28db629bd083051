#include "verdict/judge.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

// Central differences replace forward ones once the residuals are below this. A fit's gradient
// comes from its Jacobian, for which forward ones mostly suffice.
constexpr double near_solution = 1e-4;
// A point is clearly lower if it is lower by this share of the objective's size.
constexpr double clear_share = 1e-4;
// That share is raised to this many times the KKT error.
constexpr double clear_errors = 1e3;
// The margin also includes this share of |f|, for rounding in the caller's objective.
constexpr double objective_rounding = 1e-11;
// It also includes this many times Noise::allowance().
constexpr double clear_allowances = 10;
// Beyond this multiplier_ratio(), the constraints may be degenerate at the optimum.
constexpr double huge_multiplier_ratio = 1e5;
// Beyond this one, no point is called noise-limited: the errors of noisy differences may have made
// dependent rows look independent.
constexpr double doubtful_multiplier_ratio = 1e3;
// An optimum with KktError::needs_polishing is polished by up to this many more Newton steps, as
// long as each lowers the error.
constexpr int most_polishing_steps = 2;
// A fit's optimum is coarse if the next step changes a parameter by this share of its value.
constexpr double fit_resolution = 1e-7;

// With exact derivatives, noise below this share of the objective's size does not end a run as
// noise-limited. It may come from cancellation, which another path avoids.
constexpr double cancellation_share = 1e-8;

bool changes_a_parameter(const Iterate& point, View step) {
  for (int j = 0; j < length(step); ++j) {
    if (std::abs(step[j]) > fit_resolution * std::abs(point.values[j])) return true;
  }
  return false;
}

}  // namespace

Judge::Judge(const Oracles& oracles)
    : oracles_(oracles),
      problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),
      terms_(problem_),
      sizes_(problem_),
      meter_(problem_, terms_, sizes_),
      next_step_(problem_, terms_, sizes_, meter_),
      noise_limit_(oracles, terms_, sizes_),
      divergence_(problem_, terms_),
      faded_slopes_(problem_),
      candidates_(problem_),
      no_multipliers_(oracles.problem.size()),
      latest_multipliers_(oracles.problem.size()) {
  for (Vector* each : {&measured_.values, &measured_.multipliers, &measured_.step})
    each->reserve(oracles.problem.size());
}

void Judge::begin_solve(const Point& start, bool warm) {
  if (problem_.uses_differences() && spare_.values.empty()) spare_ = hessians_.make_iterate();
  sizes_.forget(warm);
  divergence_.begin_solve(start);
  faded_slopes_.forget();
  candidates_.clear();
  noise_limit_.begin_solve();
  optima_ = 0;
  findings_ = {};
  has_conflict_ = is_polishing_ = false;
}

void Judge::begin_run(Family family, bool new_path) {
  if (new_path) sizes_.forget(false);
  finding_ = &findings_.at(static_cast<size_t>(family));
  finding_->has_run = true;
  has_noted_ = is_polishing_ = false;
  polishing_steps_ = 0;
  noise_limit_.begin_run();
}

void Judge::take_new_noise() {
  findings_ = {};
  has_conflict_ = candidates_.noise_limited.exists = false;
}

KktError Judge::remember(const Iterate& point, View multipliers, const KktError& error) {
  measured_.values = point.values;
  measured_.multipliers.assign(multipliers.begin(), multipliers.end());
  measured_.step_error.reset();
  return measured_.error = error;
}

KktError Judge::measure(const Iterate& point, View multipliers) {
  terms_.gather(problem_, point, multipliers);
  sizes_.update(point, terms_);
  return remember(point, multipliers, meter_.measure(point, multipliers, evaluator_.precision()));
}

// Where the objective's gradient is zero, as in a system of equations, any feasible point is a KKT
// point with zero multipliers.
View Judge::usable_multipliers(const Iterate& point, View multipliers) {
  const bool needless =
      max_norm(point.gradient) == 0 &&
      measure(point, no_multipliers_).caller.feasibility <= problem_.options().acceptable_tol;
  return needless ? no_multipliers_ : multipliers;
}

std::optional<Ending> Judge::examine(const Iterate& point, View multipliers, Solution& solution) {
  multipliers = usable_multipliers(point, multipliers);
  copy(multipliers, latest_multipliers_);
  if (evaluator_.may_be_noise_limited()) evaluator_.noise().weigh(point, multipliers);
  terms_.gather(problem_, point, multipliers);
  sizes_.record(point, multipliers, terms_);
  solution.assign(problem_, point, multipliers, terms_.residual);
  const KktError& error = solution.error =
      remember(point, multipliers, meter_.measure(point, multipliers, evaluator_.precision()));
  solution.noise = evaluator_.may_be_noise_limited()
                       ? evaluator_.noise().in_objective() / std::abs(problem_.scaling().objective)
                       : 0;
  latest_is_best_ = candidates_.rank(solution);
  if (latest_is_best_) noise_limit_.take_best(point);
  faded_slopes_.take_iterate(point, latest_is_best_);
  if (error.caller.largest() <= near_solution && !problem_.stated().is_fit())
    evaluator_.refine_differences();

  const Candidate& optimal = candidates_.optimal;
  if (std::exchange(is_polishing_, false) && candidates_.stands(optimal) &&
      error.largest() >= optimal.solution.error.largest())
    return Ending::optimal;
  // Far out, a row holds only up to the rounding of its terms, whatever the caller's unit.
  if (candidates_.has_been_feasible() && error.relative.feasibility <= problem_.options().tol &&
      divergence_.is_shown_by(solution))
    return Ending::unbounded;
  return std::nullopt;
}

// The point and the multipliers must be those that were last measured.
double Judge::step_error(const Iterate& point, View step, View multipliers) {
  if (max_norm(point.gradient) == 0) return 0;
  if (measured_.step_error && are_identical(step, measured_.step)) return *measured_.step_error;
  measured_.step.assign(step.begin(), step.end());
  return measured_.step_error.emplace(
      std::max(next_step_.error_of_gaps(point, multipliers),
               step.empty() ? 0 : next_step_.error(point, step, multipliers)));
}

KktError Judge::preview(const Iterate& point, View step, View multipliers) {
  KktError error = measure(point, multipliers);
  error.step = step_error(point, step, multipliers);
  return error;
}

// Finite differences count only as far as a second set, with another step, confirms them.
void Judge::confirm_differences(const Iterate& point, View multipliers, KktError& error) {
  double& stationarity = error.caller.stationarity;
  stationarity = std::max(stationarity, meter_.hidden_by_differences(point));
  if (stationarity <= loosest_tolerance(problem_.options())) {
    spare_ = point;
    const bool is_confirmed = evaluator_.differentiate_again(spare_);
    const KktError second = is_confirmed ? measure(spare_, multipliers) : error;
    const double unconfirmed = std::max(near_solution, 2 * loosest_tolerance(problem_.options()));
    stationarity = std::max(stationarity, is_confirmed ? second.caller.stationarity : unconfirmed);
    error.relative.stationarity =
        std::max(error.relative.stationarity, second.relative.stationarity);
  }
  if (stationarity > problem_.options().tol) evaluator_.refine_differences();
}

std::optional<Ending> Judge::examine_step(const Iterate& point, View step, View multipliers,
                                          Solution& solution) {
  const std::optional<Ending> ending = examine_residuals(point, step, multipliers, solution);
  if (ending || step.empty() || !evaluator_.may_be_noise_limited()) return ending;
  return examine_noise(point, step, usable_multipliers(point, multipliers), solution);
}

std::optional<Ending> Judge::examine_noise(const Iterate& point, View step, View multipliers,
                                           const Solution& solution) {
  if (may_be_cancellation()) return std::nullopt;
  const KktError error = measure(point, multipliers);
  if (!noise_limit_.take_iterate(point, step, multipliers, error) ||
      multiplier_ratio(point, multipliers) > doubtful_multiplier_ratio)
    return noise_limit_.has_stalled() ? std::optional(Ending::stalled) : std::nullopt;
  const double margin = clear_margin(point, clear_share);
  if (candidates_.is_undercut(solution, margin)) return Ending::undercut;
  Candidate& candidate = candidates_.noise_limited;
  // Gainless iterates in a row are equally low, so a violation decides between them.
  const bool is_more_violated = noise_limit_.follows_gainless() && candidates_.stands(candidate) &&
                                !candidates_.is_feasible(solution) &&
                                error.feasibility() > candidate.solution.error.feasibility();
  if (!is_more_violated) {
    candidate.take(solution, margin);
    candidate.solution.assign(problem_, point, multipliers);
    candidate.solution.error = error;
  }
  return noise_limit_.is_lasting() ? std::optional(Ending::noise_limited) : std::nullopt;
}

// How much lower a point must be to be clearly lower, in the caller's units. `share` is of the
// objective's size.
double Judge::clear_margin(const Iterate& point, double share) const {
  return (share * sizes_.objective() + objective_rounding * std::abs(point.objective) +
          clear_allowances * evaluator_.noise().allowance()) /
         std::abs(problem_.scaling().objective);
}

std::optional<Ending> Judge::examine_residuals(const Iterate& point, View step, View multipliers,
                                               Solution& solution) {
  const double loosest = loosest_tolerance(problem_.options());
  if (solution.error.feasibility() > loosest) return std::nullopt;
  multipliers = usable_multipliers(point, multipliers);
  KktError error = measure(point, multipliers);
  if (std::min(error.largest(), solution.error.largest()) > loosest) return std::nullopt;
  const double of_step = step_error(point, step, multipliers);

  // The Hessian is now this point's, so the iterate's own multipliers are measured again.
  if (!are_identical(multipliers, latest_multipliers_) &&
      (error.largest() > problem_.options().tol || solution.error.largest() < error.largest())) {
    if (const KktError own = measure(point, latest_multipliers_);
        own.largest() <= error.largest()) {
      error = own;
      multipliers = latest_multipliers_;
    }
  }
  error.step = of_step;
  if (evaluator_.has_coarse_differences() && error.largest() > problem_.options().tol)
    return std::nullopt;
  if (problem_.stated().is_fit() && !problem_.uses_differences())
    error.needs_polishing = changes_a_parameter(point, step);
  if (problem_.uses_differences() && error.largest() <= loosest)
    confirm_differences(point, multipliers, error);
  if (!are_identical(multipliers, latest_multipliers_))
    solution.assign(problem_, point, multipliers);
  solution.error = error;
  return error.largest() <= loosest ? consider_candidate(point, multipliers, solution)
                                    : std::nullopt;
}

// Makes an iterate whose error is small a candidate, unless a lower one is known.
std::optional<Ending> Judge::consider_candidate(const Iterate& point, View multipliers,
                                                const Solution& solution) {
  const KktError& error = solution.error;
  const double margin = clear_margin(point, std::max(clear_share, clear_errors * error.largest()));
  const bool undercut = candidates_.is_undercut(solution, margin);
  if (!error.is_within(problem_.options().tol)) {
    Candidate& acceptable = candidates_.acceptable;
    if (!undercut &&
        (!has_acceptable_point() || error.largest() <= acceptable.solution.error.largest()))
      acceptable.take(solution, margin);
    return std::nullopt;
  }
  if (undercut) return Ending::undercut;
  const bool is_lower = !candidates_.stands(candidates_.optimal);
  if (!is_lower && polishing_steps_ == 0 && !has_better_multipliers(point, multipliers, solution))
    return Ending::optimal;
  if (is_lower) ++optima_;
  hessian = point.hessian;
  candidates_.optimal.take(solution, margin);
  optimum_multiplier_ratio_ = multiplier_ratio(point, multipliers);
  is_polishing_ = error.needs_polishing && hessians_.has_matrix() &&
                  !(problem_.stated().is_fit() && problem_.uses_differences()) &&
                  polishing_steps_ < most_polishing_steps;
  if (!is_polishing_) return Ending::optimal;
  ++polishing_steps_;
  return std::nullopt;
}

// Where the rows leave no interior, the multipliers of one optimum may be of any size. So an
// optimum with huge ones gives way to an equally low one with smaller ones.
bool Judge::has_better_multipliers(const Iterate& point, View multipliers,
                                   const Solution& solution) {
  const double margin = clear_margin(point, problem_.options().tol);
  return optimum_has_huge_multipliers() &&
         solution.cost() <= candidates_.optimal.solution.cost() + margin &&
         multiplier_ratio(point, multipliers) < optimum_multiplier_ratio_;
}

bool Judge::optimum_has_huge_multipliers() const {
  return optimum_multiplier_ratio_ > huge_multiplier_ratio;
}

// max |J|'|y| over the larger of max |grad f| and the objective's size, with entry j of both
// vectors multiplied by max(1, |x_j|). It is large where the rows' terms mostly cancel each other.
double Judge::multiplier_ratio(const Iterate& point, View multipliers) {
  measure(point, multipliers);
  double largest_terms = 0;
  double slope = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = std::max(1.0, terms_.magnitude[j]);
    const double of_residuals = problem_.stated().is_fit() ? point.gradient_terms[j] : 0;
    largest_terms = std::max(largest_terms, size * (terms_.multiplier_terms[j] - of_residuals));
    slope = std::max(slope, size * std::abs(point.gradient[j]));
  }
  return largest_terms > 0 ? largest_terms / std::max(slope, sizes_.objective()) : 0;
}

double Judge::gradient_size(const Iterate& point) {
  sizes_.update_curvature(point.hessian, terms_);
  double size = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    size = std::max({size, std::abs(point.gradient[j]) * std::max(1.0, terms_.magnitude[j]),
                     sizes_.curvature_at_peaks(j)});
  }
  return size;
}

void Judge::note_stationary_violation(const Iterate& point, View multipliers,
                                      const StepReport& step) {
  noted_.assign(problem_, point, multipliers);
  noted_.error = measure(point, multipliers);
  noted_.step = step;
  has_noted_ = true;
}

bool Judge::may_be_cancellation() const {
  const Noise& noise = evaluator_.noise();
  return !problem_.uses_differences() && !problem_.stated().is_fit() &&
         noise.derivative_error() == 0 &&
         noise.in_lagrangian() < cancellation_share * sizes_.objective();
}

// Once there is an optimum, a later run that finds nothing lower ends as optimal too.
Ending Judge::review(Ending ending, const Solution& last) {
  if (ending == Ending::limit || ending == Ending::unbounded) return ending;
  if (candidates_.stands(candidates_.optimal)) return Ending::optimal;
  if (ending == Ending::slow || ending == Ending::abandoned) return ending;
  if (candidates_.stands(candidates_.noise_limited) && ending != Ending::misscaled)
    return Ending::noise_limited;
  const bool claims = ending == Ending::violation_stationary;
  if (candidates_.has_been_feasible()) return claims ? Ending::stalled : ending;
  if (claims) return review_infeasibility(has_noted_ ? noted_ : last);
  // A method that stalls where no step reduces the violation agrees with one that has said so.
  if (has_conflict_ && ending == Ending::stalled) review_infeasibility(last);
  return has_conflict_ && ending != Ending::misscaled ? Ending::infeasible : ending;
}

// A violation within acceptable_tol may be no more than rounding in the functions.
Ending Judge::review_infeasibility(const Solution& suspect) {
  if (suspect.error.feasibility() <= problem_.options().acceptable_tol) return Ending::stalled;
  if (!infeasibility_) infeasibility_.emplace(oracles_, meter_);
  if (spare_.values.empty()) spare_ = hessians_.make_iterate();
  problem_.load(suspect.values, spare_.x());
  if (!evaluator_.evaluate_with_derivatives(spare_)) return Ending::evaluation_failed;
  measure(spare_, no_multipliers_);
  if (infeasibility_->move_lower(spare_)) {
    less_violated_.assign(problem_, spare_, no_multipliers_);
    return Ending::reducible;
  }
  finding_->found_infeasible = true;
  if (!has_conflict_ ||
      (has_noted_ && candidates_.violation_of(suspect) < candidates_.violation_of(conflict_)))
    conflict_ = suspect;
  has_conflict_ = true;
  return Ending::infeasible;
}

bool Judge::is_infeasible() const {
  return has_conflict_ &&
         candidates_.best().error.feasibility() > problem_.options().acceptable_tol &&
         std::ranges::all_of(
             findings_, [](FamilyFinding each) { return each.found_infeasible || !each.has_run; });
}

// A limit that interrupts a later run does not replace the status optimal, nor an infeasibility
// that both families have found. A request to stop is always reported.
Status Judge::conclude(Ending ending, Status limit, Solution& result) const {
  if (ending == Ending::unbounded) return Status::unbounded;
  const auto with = [&](const Solution& solution, Status status) {
    result = solution;
    result.objective_scaling = problem_.scaling().objective;
    return status;
  };
  const bool stopped = ending == Ending::limit && limit == Status::stopped;
  if (candidates_.stands(candidates_.optimal) && !stopped)
    return with(candidates_.optimal.solution, Status::optimal);
  const bool is_confirmed_infeasible =
      is_infeasible() && findings_[0].found_infeasible && findings_[1].found_infeasible;
  if (ending == Ending::limit && (stopped || !is_confirmed_infeasible))
    return with(candidates_.best(), limit);
  if (has_acceptable_point()) return with(candidates_.acceptable.solution, Status::acceptable);
  if (candidates_.stands(candidates_.noise_limited))
    return with(candidates_.noise_limited.solution, Status::noise_limited);
  if (is_infeasible()) return with(conflict_, Status::infeasible);
  return with(candidates_.best(),
              ending == Ending::evaluation_failed ? Status::evaluation_failed : Status::stalled);
}

}  // namespace weir
