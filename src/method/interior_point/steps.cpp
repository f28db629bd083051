#include "method/interior_point/steps.h"

#include <utility>

#include "subproblem/products.h"

namespace weir::interior_point {
namespace {

// A cold start is moved this far inside its bounds, as a share of max(1, |bound|).
constexpr double cold_push = 1e-2;
// Fresh slacks are moved inside by mu, but at least by this.
constexpr double least_slack_push = 1e-9;
// The duals of a cold start are 1, or less where a bound is so far away that its product would
// exceed this, and would make mu huge.
constexpr double largest_first_product = 10;
// Least-squares multipliers beyond this come from nearly dependent rows, and are dropped.
constexpr double largest_first_multiplier = 1e3;
// The filter's limit on the violation, over max(1, its first value).
constexpr double violation_growth = 1e4;
constexpr double cautious_violation_growth = 10;

// A warm start that is off needs room to change its active set, and one that is right needs none.
// So its mu is this share of its KKT error, within these limits.
constexpr double warm_mu_share = 1e-2;
constexpr double least_warm_mu = 1e-6;
constexpr double largest_warm_mu = 3e-4;
// It is moved inside its bounds by this share of mu.
constexpr double warm_push_share = 0.01;

// Far from feasibility the linearized rows may point through a bound, step after step, while the
// multipliers explode. Once they are this many times the gradient, each blocked step raises the
// dual regularization's share of the residual, within the limits below. Other steps lower it.
constexpr double exploded_multipliers = 1e3;
constexpr double blocked_step = 0.3;
constexpr double free_step = 0.5;
constexpr double least_relaxed_share = 1e-3;
constexpr double most_relaxed_share = 0.1;
constexpr double relaxation_growth = 10;

// The least mu is this share of tol, at first in the caller's units and later relative to the
// objective's size.
constexpr double least_mu_share = 0.01;
// With many bounds it is less, so that the duality gap is at most this many times tol.
constexpr double total_gap_share = 10;
// It is lowered only once the residuals in the caller's units are below this.
constexpr double near_solution = 1e-6;
// The relaxation of the rows shrinks to this share at a time.
constexpr double kept_relaxation = 1e-3;
// A point whose products are this many times the least mu is not worth examining.
constexpr double wide_gap_factor = 1e4;

// Mehrotra's corrected step is kept if it goes this share as far as the affine one.
constexpr double least_corrected_reach = 0.9;
// At a point whose violation is below this, it must also go downhill.
constexpr double nearly_feasible = 1e-6;
// The line search along it gives up at this share of its first size.
constexpr double least_corrected_size = 0.1;

// The rows' multipliers take at most this many times the primal step size. After a step that a
// bound has cut short they would otherwise jump to huge values, and make the next Hessian useless.
constexpr double multiplier_lead = 2;
// A step below this share of 1 + |x| is lost in rounding. A few of them may still improve the
// multipliers.
constexpr double stuck_step = 10 * epsilon;
constexpr int most_stuck_steps = 5;

double push_for(double mu) { return std::clamp(mu, least_slack_push, cold_push); }

}  // namespace

Steps::Steps(const Oracles& oracles, Barrier& barrier)
    : point(oracles.hessians.make_iterate()),
      state{barrier.make_point()},
      problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      barrier_(barrier),
      trial_(oracles.evaluator),
      extrapolation_(oracles),
      trial_at_(barrier.make_point()),
      step_(barrier.make_point()),
      other_step_(barrier.make_point()),
      residuals_(barrier.make_residuals()) {
  corrected_residuals_.reserve(oracles.problem.m());
  targets_.reserve(barrier.most_bounds());
}

// The largest violation, or entry of the Lagrangian's gradient beside the objective's.
double Steps::error_of(const Start& start) {
  const Point& given = start.point;
  Vector& gradient = residuals_.gradient;
  gradient.resize(problem_.n());
  given.lagrangian_gradient(start.multipliers, gradient);
  double error = max_norm(gradient) / std::max(1.0, max_norm(given.gradient));
  for (int k = problem_.n(); k < problem_.size(); ++k)
    error = std::max(error, excess(given.values[k], problem_.lower()[k], problem_.upper()[k]));
  return error;
}

void Steps::begin(const Start& start) {
  const Options& options = problem_.options();
  const bool warm = !start.multipliers.empty();
  const double warm_mu =
      warm ? std::clamp(warm_mu_share * error_of(start), least_warm_mu, largest_warm_mu) : 0;
  const double push =
      warm ? std::max(options.warm_start_bound_push, warm_push_share * (warm_mu - least_warm_mu))
           : cold_push;
  point = start.point;
  barrier_.move_inside(point, push, trial_.point);

  const double unit = std::min(1.0, std::abs(problem_.scaling().objective));
  const double first_mu = warm ? std::min(options.mu_init, warm_mu) : options.mu_init;
  // A second attempt uses the other rule.
  const bool adaptive = (options.mu_strategy == "adaptive") != start.cautious;
  const bool bounded = barrier_.bounds() > 0;
  state.mu.reset(bounded ? first_mu : 0, floor_share() * unit * options.tol, bounded && adaptive);

  place_slacks(point, push, state.at);
  if (warm) {
    copy(start.multipliers, state.at.multipliers);
    barrier_.adopt_multipliers(state.at, start.multipliers);
    barrier_.update_bound_multipliers(state.at);
  } else {
    for (int b = 0; b < barrier_.bounds(); ++b)
      state.at.duals[b] = std::min(1.0, largest_first_product / state.at.gaps[b]);
    estimate_multipliers();
  }
  state.search.reset(measures(point, state.at).violation,
                     start.cautious ? cautious_violation_growth : violation_growth);
  report = {};
  state.boundary_size = 1;
  state.relaxed_share = 0;
  state.stuck_steps = 0;
  trial_.reset();
  extrapolation_.reset();
  note_move();
}

void Steps::go_on_from_solution() {
  const double mu = barrier_.mean_product(state.at);
  state.mu.reset(mu, std::min(mu, state.mu.least()), true);
  state.search.clear();
  state.boundary_size = 1;
  note_move();
}

void Steps::recenter() {
  barrier_.system.forget_delta();
  note_move();
  state.stuck_steps = 0;
  state.boundary_size = 1;
  place_slacks(point, push_for(state.mu.value()), state.at);
  estimate_multipliers();
}

bool Steps::admits(const Point& restored) {
  place_slacks(restored, push_for(state.mu.value()), trial_at_);
  if (restored.violation > problem_.options().tol)
    return state.search.accepts(measures(restored, trial_at_));
  state.search.clear();
  return true;
}

void Steps::place_slacks(const Point& around, double push, BarrierPoint& at) const {
  at.values = around.values;
  barrier_.push_inside(at.values, problem_.n(), problem_.size(), push);
  barrier_.center(at, state.mu.value());
}

void Steps::estimate_multipliers() {
  const bool usable = problem_.m() > 0 && barrier_.least_squares_multipliers(point, state.at) &&
                      max_norm(state.at.multipliers) <= largest_first_multiplier;
  if (!usable) fill(state.at.multipliers, 0);
  barrier_.update_bound_multipliers(state.at);
}

bool Steps::factor() {
  return barrier_.factor(
      state.at, barrier_.dual_regularization(point, state.at, state.mu.value(), residuals().primal,
                                             state.relaxed_share));
}

bool Steps::load() {
  factored_ = false;
  return barrier_.system.load(point, state.at.multipliers);
}

View Steps::affine_step() {
  targets_.assign(barrier_.bounds(), 0);
  barrier_.newton_step(point, state.at, {residuals().gradient, residuals().rows, targets_}, step_);
  const View step = View(step_.values).first(problem_.n());
  return all_finite(step) ? step : View();
}

bool Steps::has_wide_gaps() const {
  return barrier_.mean_product(state.at) > wide_gap_factor * state.mu.least();
}

bool Steps::is_at_floor() const {
  return barrier_.bounds() > 0 && state.mu.is_at_floor(barrier_.mean_product(state.at));
}

double Steps::floor_share() const {
  return std::min(least_mu_share, total_gap_share / std::max(barrier_.bounds(), 1));
}

// The floor moves towards where the gaps no longer matter to an objective of this size. If the
// point uses the relaxation of the rows' bounds, that shrinks too.
bool Steps::lower_least_mu(const KktError& error, double objective_size) {
  const double tol = problem_.options().tol;
  if (!is_at_floor() || error.caller.largest() > std::max(tol, near_solution)) return false;
  // Every error that a mu above zero, or relaxed rows, can cause.
  const double gap_error = std::max({error.feasibility(), error.caller.complementarity,
                                     error.relative.complementarity, error.step});
  if (gap_error <= tol && error.meets_absolute_tolerances) return false;
  state.mu.lower_floor(floor_share() * tol * objective_size);
  if (point.violation > 0 && barrier_.shrink_relaxation(state.at, kept_relaxation)) {
    state.search.clear();
    note_move();
  }
  return true;
}

bool Steps::take(Expansion* expansion) {
  const bool factored = std::exchange(factored_, false);
  if (state.stuck_steps >= most_stuck_steps) return false;
  expansion_ = expansion;
  update_barrier_parameter();
  BarrierParameter& mu = state.mu;
  if (!factored && !factor()) return false;
  // At the least mu, and after a full step, probing could only confirm it.
  const bool probes =
      mu.is_free() && !(is_at_floor() && state.boundary_size == 1 && report.trials > 0);
  if (probes && predict_and_correct() && search(least_corrected_size)) return true;
  if (search_towards_center()) return true;
  if (!mu.is_free()) return false;
  mu.fix(barrier_.mean_product(state.at));
  state.search.clear();
  return search_towards_center();
}

const BarrierResiduals& Steps::residuals() {
  if (!std::exchange(is_measured_, true)) barrier_.measure(point, state.at, residuals_);
  return residuals_;
}

Measures Steps::measures(const Point& evaluated, const BarrierPoint& at) const {
  double violation = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k)
    violation += evaluator_.noise().less_noise(k, at.values[k],
                                               std::abs(evaluated.values[k] - at.values[k]));
  return {violation, evaluated.objective + state.mu.value() * barrier_.value(at)};
}

void Steps::update_barrier_parameter() {
  if (barrier_.bounds() == 0) return;
  BarrierParameter& mu = state.mu;
  const double before = mu.value();
  mu.review(barrier_error(0), barrier_.mean_product(state.at), state.boundary_size,
            report.regularization == 0);
  if (state.stuck_steps > 0 && !mu.is_free()) mu.lower();
  while (!mu.is_free() && mu.is_reached(barrier_error(mu.value())) && mu.lower()) {
  }
  if (mu.value() != before) state.search.clear();
}

bool Steps::newton_step(View row_residuals, BarrierPoint& step) {
  return barrier_.newton_step(
      point, state.at,
      {residuals().gradient, row_residuals, targets_, state.mu.value(), KktSystem::Accuracy()},
      step);
}

double Steps::primal_size(const BarrierPoint& step) const {
  return Barrier::longest_size(state.at.gaps, step.gaps, state.mu.fraction());
}

double Steps::dual_size(const BarrierPoint& step) const {
  return Barrier::longest_size(state.at.duals, step.duals, state.mu.fraction());
}

// Chooses mu by a step that aims at zero products, and corrects for that step's second order.
bool Steps::predict_and_correct() {
  const BarrierPoint& at = state.at;
  BarrierPoint& affine = other_step_;
  targets_.assign(barrier_.bounds(), 0);
  barrier_.newton_step(point, at, {residuals().gradient, residuals().rows, targets_}, affine);
  const double primal = Barrier::longest_size(at.gaps, affine.gaps, 1);
  const double dual = Barrier::longest_size(at.duals, affine.duals, 1);
  const double mean = barrier_.mean_product(at);
  const double product = mean_product_after(at, affine, primal, dual);
  if (!std::isfinite(product)) return false;
  state.mu.probe(mean, product, barrier_.system.regularization() == 0);
  state.search.clear();

  const double mu = state.mu.value();
  const double weight = std::min(primal, dual);  // A short affine step says little of that term.
  for (int b = 0; b < barrier_.bounds(); ++b)
    targets_[b] = mu - weight * affine.gaps[b] * affine.duals[b];
  if (!newton_step(residuals().rows, step_)) return false;
  const double new_primal = primal_size(step_);
  const double new_dual = dual_size(step_);
  const bool gains = mean_product_after(at, step_, new_primal, new_dual) <=
                     mu + product + 0.5 * std::abs(mean - product);
  return gains && std::min(new_primal, new_dual) >= least_corrected_reach * weight &&
         (slope() < 0 || measures(point, at).violation > nearly_feasible);
}

bool Steps::search_towards_center() {
  targets_.assign(barrier_.bounds(), state.mu.value());
  return newton_step(residuals().rows, step_) && search(0);
}

double Steps::slope() const {
  return dot(point.gradient, step_.values) + state.mu.value() * barrier_.slope(state.at, step_);
}

// With bounds, the steps follow the barrier, and their ratio says nothing of the functions.
double Steps::first_size(View step) const {
  if (expansion_ != nullptr) return state.boundary_size;
  const double wanted =
      barrier_.bounds() == 0 ? extrapolation_.size_for(point, step) : state.boundary_size;
  return evaluator_.trial_region().longest_size(point.x(), step, wanted);
}

void Steps::update_relaxed_share() {
  double& share = state.relaxed_share;
  if (state.boundary_size > free_step ||
      max_norm(multipliers()) <= exploded_multipliers * std::max(1.0, max_norm(point.gradient))) {
    share = share < least_relaxed_share ? 0 : share / relaxation_growth;
  } else if (state.boundary_size < blocked_step) {
    share = std::clamp(relaxation_growth * share, least_relaxed_share, most_relaxed_share);
  }
}

bool Steps::search(double least_share) {
  double length = 0;
  for (int k = 0; k < problem_.size(); ++k)
    length = std::max(length, std::abs(step_.values[k]) / (1 + std::abs(state.at.values[k])));
  state.boundary_size = primal_size(step_);
  update_relaxed_share();
  state.stuck_steps = length < stuck_step ? state.stuck_steps + 1 : 0;
  const View step = View(step_.values).first(problem_.n());
  const double first = first_size(step);
  const double norm = max_norm(step);
  const SearchResult result =
      state.search.search({measures(point, state.at), slope(), 0, first, length,
                           least_share * first, evaluator_.noise().allowance()},
                          *this);
  report = {result.kind,      norm,
            result.size,      result.trials,
            state.mu.value(), barrier_.system.regularization()};
  report.is_convex = report.regularization == 0;
  if (first > 1 && result.trials > 1) extrapolation_.note_failure();
  if (result.accepted && result.trials == 1 && expansion_ == nullptr)
    extrapolation_.note_success(step, result.size);
  if (result.accepted) barrier_.system.note_accepted_share(result.size / state.boundary_size);
  return result.accepted;
}

Measures Steps::try_step(const BarrierPoint& step, double size) {
  tried_ = &step;
  tried_size_ = size;
  const bool is_evaluated =
      barrier_.move(state.at, size, step, trial_at_, trial_.point, expansion_);
  return trial_.note_evaluation(is_evaluated) ? measures(trial_.point, trial_at_) : Trial::failed;
}

std::optional<Measures> Steps::try_correction(int round) {
  if (round == 0) corrected_residuals_ = residuals().rows;
  for (int i = 0; i < problem_.m(); ++i) {
    const int k = problem_.n() + i;
    corrected_residuals_[i] =
        tried_size_ * corrected_residuals_[i] + trial_.point.values[k] - trial_at_.values[k];
  }
  if (!newton_step(corrected_residuals_, other_step_)) return std::nullopt;
  return try_step(other_step_, primal_size(other_step_));
}

bool Steps::take_trial() {
  if (expansion_ != nullptr) {
    std::swap<Point>(point, trial_.point);  // The expansion has given the derivatives too.
  } else if (!trial_.replace(point)) {
    return false;
  }
  const double dual = dual_size(*tried_);
  barrier_.move_duals(state.at, {dual, std::min(dual, multiplier_lead * tried_size_)}, *tried_,
                      state.mu.value(), trial_at_);
  std::swap(state.at, trial_at_);
  note_move();
  barrier_.update_bound_multipliers(state.at);
  return true;
}

}  // namespace weir::interior_point
