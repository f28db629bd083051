#include "subproblem/quadratic_program.h"

#include "subproblem/products.h"

namespace weir {
namespace {

// The start's gaps and duals are at least this, and its products within this factor of each other's
// middle.
constexpr double least_start_depth = 1e-2;
constexpr double start_spread = 10;
// A bound that is this many times further away than the largest value only stands for infinity.
constexpr double far_bound = 1e2;
// A residual that starts below this share of its terms is measured as if it started there.
constexpr double least_first_residual = 1e-3;

// After this many steps without progress far from a solution, the start was too near the bounds.
constexpr int steps_before_restart = 3;
constexpr int most_restarts = 3;
// The new start is this many times as deep, and at least this share of the largest entries.
constexpr double restart_growth = 10;
constexpr double restart_share = 0.01;

// The proximal weight of the variables, over mu.
constexpr double primal_proximal_weight = 1e-6;

// A Newton system is solved to this share of the residuals, or of what they would be had they
// fallen no faster than mu.
constexpr double solve_accuracy = 1e-2;

// Limits on Mehrotra's centering parameter.
constexpr double least_centering = 1e-4;
constexpr double most_centering = 0.9;
// The second-order term of an affine step shorter than this counts only in proportion.
constexpr double short_affine_step = 0.1;
constexpr double fraction_to_boundary = 0.9995;

// One of Gondzio's correctors is allowed for each of these numbers of solves that a factorization
// costs more than.
constexpr double corrector_prices[] = {3, 10, 50};
// A corrector aims at the step size wanted_growth * size + wanted_gain.
constexpr double wanted_growth = 1.2;
constexpr double wanted_gain = 0.2;
// It moves the products to within this factor of their target.
constexpr double product_spread = 10;
// A step of this size needs no corrector.
constexpr double long_step = 0.9;

// Iterates go to the judge once the errors are down to tiny_error_share of the first ones; or to
// small_error_share, if the duality gap is below small_gap_share of the objective.
constexpr double small_gap_share = 1e-5;
constexpr double small_error_share = 1e-4;
constexpr double tiny_error_share = 1e-10;
// Below this share, only rounding keeps an iterate from being optimal.
constexpr double negligible_error_share = 1e-22;

// A step makes progress if it cuts the errors to this share of their least so far.
constexpr double least_gain = 0.9;
// The method ends after this many steps without progress: far from a solution, and near one.
constexpr int most_idle_steps = 20;
constexpr int most_idle_final_steps = 3;

// Counts the steps since a measure last fell.
class Stagnation {
 public:
  // Returns whether it has fallen now.
  bool record(double measure) {
    steps_ = measure < least_gain * least_ ? 0 : steps_ + 1;
    if (steps_ == 0) least_ = measure;
    return steps_ == 0;
  }
  int steps() const { return steps_; }
  bool has_record() const { return least_ < infinity; }

 private:
  double least_ = infinity;
  int steps_ = 0;
};

}  // namespace

QuadraticProgram::QuadraticProgram(const ScaledProblem& problem, Barrier& barrier,
                                   Expansion& expansion)
    : problem_(problem),
      barrier_(barrier),
      expansion_(expansion),
      step_(barrier.make_point()),
      other_step_(barrier.make_point()),
      least_error_(barrier.make_point()),
      residuals_(barrier.make_residuals()) {
  best_x_.reserve(problem.n());
  best_multipliers_.reserve(problem.size());
  targets_.reserve(barrier.most_bounds());
}

QuadraticProgram::Outcome QuadraticProgram::solve(Point& point, BarrierPoint& at,
                                                  const Examiner& examine) {
  is_linear_ = expansion_.is_linear();
  best_x_.clear();
  barrier_.shrink_relaxation(at, 0);
  if (!choose_start(point, at)) return Outcome::nonconvex;
  int restarts = 0;
  double largest_size = max_norm(point.x());
  if (barrier_.bounds() == 0) return Outcome::solved;
  Stagnation progress;
  Stagnation final_progress;
  while (progress.steps() < most_idle_steps && final_progress.steps() < most_idle_final_steps) {
    measure(point, at);
    rank(point, at);
    progress.record(remaining_share());
    const double size = max_norm(point.x());
    if (size > problem_.options().diverging_iterates_tol) break;
    if (size > restart_growth * largest_size) progress = {};  // Moving fast is not being idle.
    largest_size = std::max(largest_size, size);
    if (progress.steps() >= steps_before_restart && remaining_share() > small_error_share &&
        ++restarts <= most_restarts) {
      if (!restart_deeper(point, at)) break;
      progress = {};
    }
    if (!predict(point, at)) {
      if (final_progress.has_record()) break;
      return Outcome::nonconvex;
    }
    if (is_near_solution(point)) {
      const View next_step = View(other_step_.values).first(problem_.n());
      const Distance distance = examine(next_step);
      if (distance.is_solved) return Outcome::solved;
      const bool is_settled =
          distance.has_negligible_step || remaining_share() <= negligible_error_share;
      if (remaining_share() <= tiny_error_share && is_settled &&
          final_progress.record(distance.error))
        least_error_ = at;
    }
    if (!correct(point, at) || !take_step(point, at)) break;
  }
  if (!final_progress.has_record()) return Outcome::no_solution;
  at = least_error_;
  follow_values(point, at);
  return Outcome::solved;
}

// With unit gaps and duals, one Newton step gives the least-squares solution of the rows, and
// another the least-squares multipliers there.
bool QuadraticProgram::choose_start(Point& point, BarrierPoint& at) {
  fill(at.gaps, 1);
  fill(at.duals, 1);
  fill(at.multipliers, 0);
  targets_.assign(barrier_.bounds(), 0);
  barrier_.row_residuals(point, at, residuals_.rows);
  barrier_.find_lagrangian_gradient(point, at, {}, residuals_.gradient);
  barrier_.system.set_proximal_weight(primal_proximal_weight, point.x());
  if (!barrier_.factor_convex(at, barrier_.dual_regularization(point, at, 1, 0))) return false;
  barrier_.newton_step(point, at, {residuals_.gradient, residuals_.rows, targets_}, step_);
  add_scaled(at.values, 1, step_.values);
  if (!follow_values(point, at)) return false;
  if (barrier_.bounds() == 0) return true;
  fill(residuals_.rows, 0);
  barrier_.find_lagrangian_gradient(point, at, point.gradient, residuals_.gradient);
  barrier_.newton_step(point, at, {residuals_.gradient, residuals_.rows, targets_}, step_);
  at.multipliers = step_.multipliers;
  for (int b = 0; b < barrier_.bounds(); ++b) at.duals[b] = -step_.gaps[b];

  move_to_middle(at);
  return begin_at(point, at);
}

bool QuadraticProgram::restart_deeper(Point& point, BarrierPoint& at) {
  move_inwards(at, std::max(restart_growth * least_gap_, restart_share * max_norm(point.x())),
               std::max(restart_growth * least_dual_, restart_share * max_norm(at.duals)));
  return begin_at(point, at);
}

bool QuadraticProgram::begin_at(Point& point, BarrierPoint& at) {
  if (!follow_values(point, at)) return false;
  measure(point, at);
  first_ = {errors_.mu, std::max(errors_.primal, least_first_residual * max_norm(at.values)),
            std::max(errors_.dual, least_first_residual * max_norm(at.duals))};
  return true;
}

// Mehrotra shifts all gaps, and all duals, until they are positive and alike in size. Here the gaps
// follow from the values, which can go no further than the middle of their boxes.
void QuadraticProgram::move_to_middle(BarrierPoint& at) {
  constexpr double overshoot = 1.5;
  barrier_.measure_gaps(at);
  const double gap_shift = overshoot * std::max(-std::ranges::min(at.gaps), 0.0);
  const double dual_shift = overshoot * std::max(-std::ranges::min(at.duals), 0.0);
  const double far = far_bound * std::max(1.0, max_norm(at.values));
  double gaps = 0;
  double duals = 0;
  double products = 0;
  for (int b = 0; b < barrier_.bounds(); ++b) {
    if (at.gaps[b] > far) continue;
    gaps += at.gaps[b] + gap_shift;
    duals += at.duals[b] + dual_shift;
    products += (at.gaps[b] + gap_shift) * (at.duals[b] + dual_shift);
  }
  const auto depth = [&](double shift, double others) {
    return std::max(shift + (others > 0 ? products / others / 2 : 0), least_start_depth);
  };
  move_inwards(at, depth(gap_shift, duals), depth(dual_shift, gaps));
}

void QuadraticProgram::move_inwards(BarrierPoint& at, double least_gap, double least_dual) {
  least_gap_ = least_gap;
  least_dual_ = least_dual;
  barrier_.keep_away(at.values, least_gap);
  barrier_.measure_gaps(at);
  for (int b = 0; b < barrier_.bounds(); ++b) {
    const double central = least_gap * least_dual / at.gaps[b];
    at.duals[b] = std::clamp(std::max(at.duals[b], 0.0) + least_dual, central / start_spread,
                             central * start_spread);
  }
}

bool QuadraticProgram::follow_values(Point& point, BarrierPoint& at) {
  barrier_.update_bound_multipliers(at);
  copy(View(at.values).first(problem_.n()), point.values);
  return expansion_.extend(point);
}

void QuadraticProgram::measure(const Point& point, const BarrierPoint& at) {
  barrier_.measure(point, at, residuals_);
  errors_ = {barrier_.mean_product(at), residuals_.primal, residuals_.dual};
}

void QuadraticProgram::rank(const Point& point, const BarrierPoint& at) {
  const std::pair own(std::max(point.violation, problem_.options().tol), point.objective);
  if (!best_x_.empty() && own > best_rank_) return;
  best_rank_ = own;
  best_x_.assign(point.x().begin(), point.x().end());
  best_multipliers_ = at.multipliers;
}

double QuadraticProgram::remaining_share() const {
  return std::max(
      {errors_.mu / first_.mu, errors_.primal / first_.primal, errors_.dual / first_.dual});
}

bool QuadraticProgram::is_near_solution(const Point& point) const {
  const bool gap_is_small =
      errors_.mu * barrier_.bounds() <= small_gap_share * std::abs(point.objective);
  return remaining_share() <= (gap_is_small ? small_error_share : tiny_error_share);
}

// The affine step aims at products of zero.
void QuadraticProgram::find_affine_step(const Point& point, const BarrierPoint& at) {
  fill(targets_, 0);
  barrier_.newton_step(point, at, {residuals_.gradient, residuals_.rows, targets_}, other_step_);
}

bool QuadraticProgram::predict(const Point& point, const BarrierPoint& at) {
  const Limits& limits = problem_.limits();
  const double before = limits.work();
  barrier_.system.set_proximal_weight(primal_proximal_weight * errors_.mu, point.x());
  if (!barrier_.factor_convex(at,
                              barrier_.dual_regularization(point, at, errors_.mu, errors_.primal)))
    return false;
  const double factored = limits.work();
  find_affine_step(point, at);
  const double price = (factored - before) / (limits.work() - factored);
  correctors_ =
      length(std::span(corrector_prices, std::ranges::lower_bound(corrector_prices, price)));
  return true;
}

bool QuadraticProgram::correct(const Point& point, const BarrierPoint& at) {
  const int bounds = barrier_.bounds();
  const BarrierPoint& affine = other_step_;
  StepSizes sizes = sizes_of(at, affine, 1);
  const double share = mean_product_after(at, affine, sizes.primal, sizes.dual) / errors_.mu;
  const double centering = std::clamp(share * share * share, least_centering, most_centering);
  const double target = centering * errors_.mu;
  const double weight = std::min(sizes.least() / short_affine_step, 1.0);
  for (int b = 0; b < bounds; ++b) targets_[b] = target - weight * affine.gaps[b] * affine.duals[b];
  const bool is_ahead = errors_.primal / first_.primal < errors_.mu / first_.mu;
  const double kept_share = is_ahead ? centering : 0;
  const long factorizations = barrier_.system.factorizations();
  if (!newton_step(point, at, kept_share, step_)) return false;
  // Factors that had to be replaced have given a worthless affine step.
  if (barrier_.system.factorizations() != factorizations) {
    find_affine_step(point, at);
    return correct(point, at);
  }

  sizes = sizes_of(at, step_, 1);
  for (int round = 0; round < correctors_ && sizes.least() < long_step; ++round) {
    const double primal = std::min(1.0, wanted_growth * sizes.primal + wanted_gain);
    const double dual = std::min(1.0, wanted_growth * sizes.dual + wanted_gain);
    const double most = target * product_spread;
    for (int b = 0; b < bounds; ++b) {
      const double product = product_after(at, step_, primal, dual, b);
      targets_[b] += std::max(std::clamp(product, target / product_spread, most) - product, -most);
    }
    if (!newton_step(point, at, kept_share, other_step_)) break;
    const StepSizes reached = sizes_of(at, other_step_, 1);
    if (reached.least() <= sizes.least()) break;
    std::swap(step_, other_step_);
    sizes = reached;
  }
  return true;
}

bool QuadraticProgram::newton_step(const Point& point, const BarrierPoint& at, double kept_share,
                                   BarrierPoint& step) {
  const double level = errors_.mu / first_.mu;
  const KktSystem::Accuracy accuracy{
      .variables = solve_accuracy * std::max(errors_.dual, level * first_.dual),
      .rows = solve_accuracy * std::max(errors_.primal, level * first_.primal)};
  return barrier_.newton_step(
      point, at, {residuals_.gradient, residuals_.rows, targets_, 0, accuracy, kept_share}, step);
}

// With a Hessian, the dual residual falls only if both sizes are the same.
QuadraticProgram::StepSizes QuadraticProgram::sizes_of(const BarrierPoint& at,
                                                       const BarrierPoint& step,
                                                       double fraction) const {
  const StepSizes sizes{Barrier::longest_size(at.gaps, step.gaps, fraction),
                        Barrier::longest_size(at.duals, step.duals, fraction)};
  return is_linear_ ? sizes : StepSizes{sizes.least(), sizes.least()};
}

bool QuadraticProgram::take_step(Point& point, BarrierPoint& at) {
  const StepSizes sizes = sizes_of(at, step_, fraction_to_boundary);
  add_scaled(at.values, sizes.primal, step_.values);
  add_scaled(at.gaps, sizes.primal, step_.gaps);
  add_scaled(at.multipliers, sizes.dual, step_.multipliers);
  add_scaled(at.duals, sizes.dual, step_.duals);
  barrier_.align_with_gaps(at);
  return follow_values(point, at);
}

}  // namespace weir
