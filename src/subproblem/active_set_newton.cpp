#include "subproblem/active_set_newton.h"

namespace weir {
namespace newton_rounds {
namespace {

// It gives up after this many rounds in a row that change no fewer places than the one before; or
// after one that changes more than runaway_factor * (the fewest so far) + few_changes.
constexpr int most_idle_rounds = 2;
constexpr double runaway_factor = 4;
constexpr int few_changes = 20;
// The residuals of a solution, as a share of the errors at s = 0 and of the step: with its own
// factors, and with those of an earlier point.
constexpr double fresh_accuracy = 1e-7;
constexpr double stale_accuracy = 1e-2;
// Where refinement stalls, a share that is this many times the first is still usable.
constexpr double usable_factor = 1e3;
constexpr int most_refinements = 4;
// Refinement has stalled once a correction leaves this share of the residual.
constexpr double slowest_contraction = 0.3;
// The rounding error of the gradient, over its terms.
constexpr double roundings = 64 * epsilon;
// Keeps the goals above zero.
constexpr double least_goal = 1e-30;

}  // namespace
}  // namespace newton_rounds

ActiveSetNewton::ActiveSetNewton(ConvexifiedKkt& kkt, int n, int m, Limits& limits)
    : kkt_(kkt), limits_(limits), n_(n), row_changes_(m), residual_(n + m) {}

bool ActiveSetNewton::solve(const Linearization& model, double penalty, const Effort& effort,
                            QpSolution& solution) {
  model_ = &model;
  penalty_ = penalty;
  effort_ = effort;
  solution_ = &solution;
  fill(solution.step, 0);
  first_errors_.reset();
  int fewest_changes = model.size() + 1;
  int last_changes = fewest_changes;
  for (int round = 0, idle = 0; round < effort.rounds && idle < newton_rounds::most_idle_rounds;
       ++round) {
    adopt_places();
    measure();
    if (!solve_equality_qp()) return false;
    const int changes = change_places();
    if (changes == 0) {
      if (relative_error() > 1 && kkt_.forbid_perturbation()) continue;
      round_off();
      return relative_error() <= newton_rounds::usable_factor;
    }
    if (changes > newton_rounds::runaway_factor * fewest_changes + newton_rounds::few_changes)
      break;
    idle = changes >= std::exchange(last_changes, changes) ? idle + 1 : 0;
    fewest_changes = std::min(fewest_changes, changes);
  }
  return false;
}

double ActiveSetNewton::target(int k) const {
  return (solution_->places[k] > Place::inside ? model_->upper : model_->lower)[k];
}

// Makes each place one that exists in this QP, and gives it the value or multiplier that it fixes.
void ActiveSetNewton::adopt_places() {
  const Linearization& model = *model_;
  const std::span<Place> places = solution_->places;
  for (int j = 0; j < n_; ++j) {
    if (places[j] != Place::inside) solution_->step[j] = target(j);
  }
  for (int k = n_; k < model.size(); ++k) {
    Place& place = places[k];
    if (model.lower[k] == model.upper[k] && is_active(place)) continue;
    if (place == Place::inside ? model.lower[k] == model.upper[k]
                               : !is_active(place) && (penalty_ == infinity || model.is_hard(k)))
      place = place > Place::inside ? Place::at_upper : Place::at_lower;
    if (std::isinf(target(k))) place = Place::inside;
    if (!is_active(place)) {
      solution_->multipliers[k] = place == Place::inside  ? 0
                                  : place == Place::above ? penalty_
                                                          : -penalty_;
    }
  }
}

bool ActiveSetNewton::factor() {
  const double delta = kkt_.delta();
  const bool was_stale = kkt_.is_stale();
  if (!kkt_.factor_working_set(solution_->places, effort_.delta)) return false;
  if (kkt_.delta() != delta || was_stale) measure();
  return true;
}

// The multiplier of a held variable is whatever makes its entry of the residual zero.
void ActiveSetNewton::measure() {
  using namespace newton_rounds;
  const Linearization& model = *model_;
  const View step = solution_->step;
  const Span multipliers = solution_->multipliers;
  const std::span<const Place> places = solution_->places;
  const Span gradient = Span(residual_).first(n_);
  limits_.checkpoint(model.search_work());
  const double move = max_norm(step);
  move > 0 ? kkt_.multiply(step, gradient) : fill(gradient, 0);
  curvature_ = dot(step, gradient);
  const double bend = max_norm(gradient);
  add_scaled(gradient, 1, model.gradient);
  const double terms =
      bend + max_norm(gradient) + kkt_.curvature_size() * move + max_norm(multipliers.subspan(n_));
  if (move > 0) {
    model.jacobian->multiply_both(step, row_changes_, multipliers.subspan(n_), gradient);
  } else {
    fill(row_changes_, 0);
    model.jacobian->add_transposed_product(multipliers.subspan(n_), gradient);
  }
  for (int k = n_; k < model.size(); ++k)
    residual_[k] = is_active(places[k]) ? target(k) - row_changes_[k - n_] : 0;
  for (int j = 0; j < n_; ++j) {
    const double pull = -gradient[j];
    multipliers[j] = places[j] != Place::inside ? pull : 0;
    gradient[j] = pull - multipliers[j];
  }
  errors_ = {max_norm(gradient), max_norm(View(residual_).subspan(n_))};
  if (!all_finite(residual_)) errors_ = {infinity, infinity};

  if (!first_errors_) first_errors_ = errors_;
  const double share = kkt_.is_stale() ? stale_accuracy : fresh_accuracy;
  goal_ = {least_goal + share * std::max(first_errors_->variables, bend) + roundings * terms,
           least_goal + share * std::max(first_errors_->rows, move)};
}

void ActiveSetNewton::correct(bool refined) {
  if (!refined) {
    kkt_.solve_unrefined(residual_);
  } else if (!kkt_.solve(residual_)) {
    fill(residual_, 0);
  }
  const std::vector<Place>& places = solution_->places;
  for (int j = 0; j < n_; ++j) solution_->step[j] += places[j] == Place::inside ? residual_[j] : 0;
  for (int k = n_; k < length(places); ++k)
    solution_->multipliers[k] += is_active(places[k]) ? residual_[k] : 0;
  measure();
}

// At most 1 is accurate enough.
double ActiveSetNewton::relative_error() const {
  const double error = std::max(errors_.variables / goal_.variables, errors_.rows / goal_.rows);
  return error < infinity ? error : infinity;
}

// An equality QP whose rows conflict has no solution. Its large multipliers then show which members
// to release, so that is no failure here.
bool ActiveSetNewton::solve_equality_qp() {
  if (!kkt_.has_factors_of(solution_->places) && !factor()) return false;
  correct(false);
  double error = relative_error();
  for (int round = 0; round < newton_rounds::most_refinements && error > 1; ++round) {
    if (error == infinity) return false;
    if (kkt_.is_stale() && !factor()) return false;
    correct(error > newton_rounds::usable_factor);
    const double before = std::exchange(error, relative_error());
    if (error > newton_rounds::slowest_contraction * before) break;
  }
  return error < infinity;
}

Place ActiveSetNewton::next_place(int k) const {
  const Linearization& model = *model_;
  const Place place = solution_->places[k];
  if (is_active(place)) {
    const double multiplier = solution_->multipliers[k];
    if (std::abs(multiplier) > penalty_ && !model.is_hard(k))
      return multiplier > 0 ? Place::above : Place::below;
    const double pull = (place == Place::at_upper ? -multiplier : multiplier) * model.slopes[k];
    return pull > goal_.variables && model.lower[k] < model.upper[k] ? Place::inside : place;
  }
  const double value = k < n_ ? solution_->step[k] : row_changes_[k - n_];
  const double error = model.value_error(k, goal_.rows);
  if (place == Place::inside) {
    return value < model.lower[k] - error   ? Place::at_lower
           : value > model.upper[k] + error ? Place::at_upper
                                            : place;
  }
  if (place == Place::above) return value < model.upper[k] - error ? Place::at_upper : place;
  return value > model.lower[k] + error ? Place::at_lower : place;
}

int ActiveSetNewton::change_places() {
  int changes = 0;
  const Linearization& model = *model_;
  const View step = solution_->step;
  for (int k = 0; k < model.size(); ++k) {
    // Most indices are free variables inside their bounds, or hard equalities.
    if (k < n_ ? solution_->places[k] == Place::inside && step[k] >= model.lower[k] &&
                     step[k] <= model.upper[k]
               : penalty_ == infinity && model.lower[k] == model.upper[k])
      continue;
    const Place next = next_place(k);
    if (next == solution_->places[k]) continue;
    solution_->places[k] = next;
    ++changes;
  }
  return changes;
}

// Removes what the tolerances have let pass.
void ActiveSetNewton::round_off() {
  const Linearization& model = *model_;
  for (int j = 0; j < n_; ++j)
    solution_->step[j] = clamped(solution_->step[j], model.lower[j], model.upper[j]);
  drop_wrong_multipliers(model, *solution_);
}

}  // namespace weir
