#include "method/newton_steps.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace newton {
namespace {

// Where the equations fix the step, a variable's size is at least this share of its peak so far.
// Where they leave a choice, it is the whole peak, or a variable near zero would hardly move.
constexpr double least_peak_share = 1e-3;
// A step must remove all but this share of the violation from the linearized equations.
constexpr double most_linear_residual = 0.1;

// A violated inequality aims this share of its violation beyond its bound.
constexpr double inside_share = 0.5;
// What is near a bound has at most this share of its distance as its freedom.
constexpr double freedom_share = 0.3;
// A change that crosses a bound is to shrink to this share of the distance.
constexpr double aimed_share = 0.5;
// A variable on its bound keeps this share of its size as its freedom.
constexpr double least_freedom_share = 1e-12;
// The freedoms are shrunk at most this often, and not if the step grows by more than the next
// factor.
constexpr int most_shrinkings = 4;
constexpr double most_step_growth = 10;
// Each variable is cut by itself at this share of the way to its bound, and so stops no other.
constexpr double fraction_to_bound = 0.99;

// At step length t, the simplified step must be shorter than the step by t times this share; or
// else the violation must fall by t times the next one.
constexpr double contraction_share = 0.25;
constexpr double violation_share = 0.1;
// If less than this of a step can be taken, the Jacobian is all but singular.
constexpr double least_size = 1e-3;
// The trial region may cut it further, since a variable may have to grow by many orders.
constexpr double least_first_size = 1e-5;

// Secant steps end at this share of tol in the violation, after so many steps, or after so many in
// a row that fail the test of the violation.
constexpr double settled_share = 1e-2;
constexpr int most_secant_steps = 100;
constexpr int most_poor_secant_steps = 3;

}  // namespace
}  // namespace newton

NewtonSteps::NewtonSteps(const Oracles& oracles, KktSystem& system, Trial& trial)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      system_(system),
      trial_(trial),
      extrapolation_(oracles, true) {
  for (Vector* each : {&peaks_, &sizes_, &move_}) each->reserve(problem_.n());
  for (Vector* each : {&freedoms_, &last_freedoms_, &targets_, &diagonal_, &step_, &simplified_})
    each->reserve(problem_.size());
}

// Most solves take no such step, so the workspace is not touched before.
void NewtonSteps::begin(const Point& point) {
  for (Vector* each : {&peaks_, &sizes_, &move_}) each->resize(problem_.n());
  for (Vector* each : {&freedoms_, &targets_, &diagonal_, &step_, &simplified_})
    each->resize(problem_.size());
  for (int j = 0; j < problem_.n(); ++j) peaks_[j] = std::max(std::abs(point.values[j]), 1.0);
  const std::vector<bool>& is_equality = problem_.structure().equality;
  const auto equalities = std::count(is_equality.begin() + problem_.n(), is_equality.end(), true);
  is_underdetermined_ = equalities < problem_.n();
  if (equalities == problem_.n() && !lu_) {
    std::vector<int> rows;
    for (int i = 0; i < problem_.m(); ++i) {
      if (is_equality[problem_.n() + i]) rows.push_back(i);
    }
    lu_.emplace(problem_.structure().jacobian.pattern, rows, problem_.limits());
  }
  report_ = {.size = 1};
  extrapolation_.reset();
  trial_.reset();
}

NewtonSteps::Result NewtonSteps::take(Point& point, bool may_damp) {
  measure(point);
  if (!find_step(point) || norm(step_) == 0) return Result::no_step;
  const View step = View(step_).first(problem_.n());
  cut_at_bounds(point, 1);
  // After the full step has failed, the last accepted length is the best guess.
  const double last_size = report_.size;
  double size = evaluator_.trial_region().longest_size(point.x(), move_,
                                                       extrapolation_.size_for(point, step));
  if (size < newton::least_first_size) return Result::no_step;
  for (int trials = 1; trials == 1 || size >= (may_damp ? newton::least_size : 1); ++trials) {
    cut_at_bounds(point, size);
    if (trial_.evaluate(point, 1, move_) && accepts_trial(point, std::min(size, 1.0))) {
      const StepReport report = {
          .kind = StepKind::restoration, .norm = max_norm(step), .size = size, .trials = trials};
      extrapolation_.note_success(step, size);
      const bool has_gone_on = do_secant_steps_pay(point) && take_secant_steps(point);
      if (trials > 1 || has_gone_on) extrapolation_.forget();
      if (trial_.replace(point)) {
        report_ = report;
        return Result::moved;
      }
      // The derivatives have failed there. Secant steps may have overwritten the step to shorten.
      extrapolation_.forget();
      measure(point);
      if (!find_step(point)) return Result::no_step;
    }
    if (size > 1) extrapolation_.note_failure();
    size = size > 1 ? 1 : std::min(size / 2, 2 * last_size);
  }
  return Result::rejected;
}

// Differences take an evaluation for each group of columns, and a dense Jacobian is about as much
// work. Where there is an objective, these steps only restore feasibility, and are few.
bool NewtonSteps::do_secant_steps_pay(const Point& point) const {
  return max_norm(point.gradient) == 0 &&
         (!problem_.has_jacobian() ||
          problem_.stated().nonzeros[Quantity::jacobian] == dense_layout);
}

// Moves the accepted trial on, for as long as Broyden's estimate of the Jacobian gives good steps.
// Returns whether it has moved.
bool NewtonSteps::take_secant_steps(const Point& origin) {
  Point& best = trial_.point;
  best.jacobian.values = origin.jacobian.values;
  update_by_secant(best, origin);
  secant_trial_ = best;
  const double first_violation = best.violation;
  const double settled = newton::settled_share * problem_.options().tol;
  int poor_steps = 0;
  for (int steps = 0; steps < newton::most_secant_steps &&
                      poor_steps < newton::most_poor_secant_steps && best.violation > settled;
       ++steps) {
    measure(best);
    if (!find_step(best)) break;
    cut_at_bounds(best, 1);
    if (!evaluator_.evaluate(best, 1, move_, secant_trial_)) break;
    const bool is_good = secant_trial_.violation <= (1 - newton::violation_share) * best.violation;
    poor_steps = is_good ? 0 : poor_steps + 1;
    if (secant_trial_.violation < best.violation) {
      secant_trial_.jacobian.values = best.jacobian.values;
      std::swap(best, secant_trial_);
    }
    update_by_secant(best, secant_trial_);
  }
  return best.violation < first_violation;
}

// Schubert's form of Broyden's update, which keeps the pattern: each row changes by the least that
// explains its value at the other point.
void NewtonSteps::update_by_secant(Point& point, const Point& other) {
  const int n = problem_.n();
  for (int j = 0; j < n; ++j) move_[j] = other.values[j] - point.values[j];
  const Pattern& pattern = problem_.structure().jacobian.pattern;
  for (int i = 0; i < problem_.m(); ++i) {
    double squares = 0;
    for (const int j : pattern.row(i)) squares += move_[j] * move_[j];
    if (squares == 0) continue;
    const double error =
        other.values[n + i] - point.values[n + i] - point.jacobian.row(i).dot(move_);
    for (int e = pattern.starts[i]; e < pattern.starts[i + 1]; ++e)
      point.jacobian.values[e] += error * move_[pattern.columns[e]] / squares;
  }
}

bool NewtonSteps::accepts_trial(const Point& point, double size) {
  if (trial_.point.violation <= (1 - newton::violation_share * size) * point.violation) return true;
  return solve(trial_.point.values, simplified_) &&
         norm(simplified_) <= (1 - newton::contraction_share * size) * norm(step_);
}

// Sets the sizes, the targets and the first freedoms.
void NewtonSteps::measure(const Point& point) {
  const double share = is_underdetermined_ ? 1 : newton::least_peak_share;
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = std::abs(point.values[j]);
    peaks_[j] = std::max(peaks_[j], size);
    freedoms_[j] = sizes_[j] = std::max(size, share * peaks_[j]);
  }
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double lower = problem_.lower()[k];
    const double upper = problem_.upper()[k];
    const double value = point.values[k];
    const double margin =
        std::min(newton::inside_share * excess(value, lower, upper), (upper - lower) / 2);
    targets_[k] = std::min(std::max(value, lower + margin), upper - margin);
    freedoms_[k] = lower < upper && margin == 0 ? infinity : newton::freedom_share * margin;
  }
}

void NewtonSteps::cut_at_bounds(const Point& point, double size) {
  for (int j = 0; j < problem_.n(); ++j) {
    const double x = point.values[j];
    move_[j] = std::clamp(size * step_[j], newton::fraction_to_bound * (problem_.lower()[j] - x),
                          newton::fraction_to_bound * (problem_.upper()[j] - x));
  }
}

// Far from feasibility, holding on their bounds all that a step crosses makes the rows conflict, or
// nearly so. Shrinking their freedoms instead lets the others take over as far as they can.
bool NewtonSteps::find_step(const Point& point) {
  uses_lu_ = lu_ && lu_->factor(point.jacobian, sizes_);
  if (uses_lu_ && solve(point.values, step_) && meets_equations(point)) return true;
  uses_lu_ = false;
  if (!factor_and_solve(point)) return false;
  const double longest = newton::most_step_growth * norm(step_);
  for (int round = 0; is_underdetermined_ && round < newton::most_shrinkings; ++round) {
    last_freedoms_ = freedoms_;
    if (!shrink_what_crosses_bounds(point)) break;
    if (factor_and_solve(point) && norm(step_) <= longest) continue;
    freedoms_ = last_freedoms_;
    return factor_and_solve(point);
  }
  return true;
}

bool NewtonSteps::factor_and_solve(const Point& point) {
  for (int k = 0; k < problem_.size(); ++k) {
    const double least = k < problem_.n() ? newton::least_freedom_share * sizes_[k] : 0;
    diagonal_[k] = 1 / std::pow(std::max(freedoms_[k], least), 2);
  }
  system_.load_without_hessian(point);
  return system_.factor_convex(diagonal_, 0) && solve(point.values, step_) &&
         meets_equations(point);
}

// The step, by the present factors, that takes the rows from these values to their targets.
bool NewtonSteps::solve(View values, Vector& step) {
  for (int k = 0; k < problem_.size(); ++k)
    step[k] = k < problem_.n() || freedoms_[k] == infinity ? 0 : targets_[k] - values[k];
  if (uses_lu_) {
    lu_->solve(View(step).subspan(problem_.n()), Span(step).first(problem_.n()));
  } else {
    system_.solve(step, {});
  }
  return all_finite(View(step).first(problem_.n()));
}

// Where the step leads stacked index k, to first order.
double NewtonSteps::predicted(const Point& point, int k) const {
  const int n = problem_.n();
  return point.values[k] + (k < n ? step_[k] : point.jacobian.row(k - n).dot(step_));
}

bool NewtonSteps::meets_equations(const Point& point) const {
  double left = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    if (freedoms_[k] == 0) left += std::abs(predicted(point, k) - targets_[k]);
  }
  return left <= newton::most_linear_residual * point.violation;
}

// A change that the others can make up for goes with the square of its freedom.
bool NewtonSteps::shrink_what_crosses_bounds(const Point& point) {
  bool has_shrunk = false;
  for (int k = 0; k < problem_.size(); ++k) {
    const double from = k < problem_.n() ? point.values[k] : targets_[k];
    const double change = predicted(point, k) - from;
    const double room = change > 0 ? problem_.upper()[k] - from : from - problem_.lower()[k];
    if (freedoms_[k] == 0 || std::abs(change) <= room) continue;
    has_shrunk = true;
    const double factor = std::sqrt(newton::aimed_share * room / std::abs(change));
    freedoms_[k] = room > 0 ? std::min(factor * freedoms_[k], newton::freedom_share * room) : 0;
  }
  return has_shrunk;
}

double NewtonSteps::norm(View step) const {
  double sum = 0;
  for (int j = 0; j < problem_.n(); ++j) sum += std::pow(step[j] / sizes_[j], 2);
  return std::sqrt(sum);
}

}  // namespace weir
