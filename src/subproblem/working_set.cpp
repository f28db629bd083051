#include "subproblem/working_set.h"

namespace weir {

void locate(const Linearization& model, QpSolution& solution) {
  // Looser than qp_step_accuracy, so that what a solver left active is found active again.
  constexpr double active_tolerance = 1e-12;
  const double step_error = active_tolerance * max_norm(solution.step);
  for (int k = 0; k < model.size(); ++k) {
    const double value = model.normal(k).dot(solution.step);
    const double error = model.value_error(k, step_error);
    const auto near = [&](double bound) { return std::abs(value - bound) <= error; };
    solution.places[k] = near(model.lower[k])     ? Place::at_lower
                         : near(model.upper[k])   ? Place::at_upper
                         : value < model.lower[k] ? Place::below
                         : value > model.upper[k] ? Place::above
                                                  : Place::inside;
  }
}

void drop_box_multipliers(const Linearization& model, QpSolution& solution) {
  for (int j = 0; j < model.n; ++j) {
    double& multiplier = solution.multipliers[j];
    if (multiplier != 0 && model.is_box(j, multiplier > 0)) multiplier = 0;
  }
}

void drop_wrong_multipliers(const Linearization& model, QpSolution& solution) {
  for (int k = 0; k < model.size(); ++k) {
    double& multiplier = solution.multipliers[k];
    if (model.lower[k] < model.upper[k] && multiplier * static_cast<int>(solution.places[k]) < 0)
      multiplier = 0;
  }
}

bool multipliers_jumped(const QpSolution& solution, View before) {
  constexpr double jump_share = 0.5;  // of the largest
  double change = 0;
  double size = 0;
  for (int k = length(solution.step); k < length(before); ++k) {
    change = std::max(change, std::abs(solution.multipliers[k] - before[k]));
    size = std::max(size, std::abs(before[k]));
  }
  return change > jump_share * size;
}

WorkingSet::WorkingSet(int n, Limits& limits) : factors(n, limits), residuals_(n) {
  members_.reserve(n);
}

// Bounds come first, since they cost least while the basis is sparse; then the equalities.
void WorkingSet::start(const Linearization& model, double penalty, QpSolution& solution) {
  model_ = &model;
  penalty_ = penalty;
  solution_ = &solution;
  members_.clear();
  for (const bool first_pass : {true, false}) {
    for (int k = 0; k < model.size(); ++k) {
      if ((k < model.n || model.lower[k] == model.upper[k]) != first_pass) continue;
      const Place place = solution.places[k];
      if (is_active(place)) {
        try_to_add(k, place);
      } else {
        const bool penalized =
            place != Place::inside && penalty < infinity && !model.is_hard(k) &&
            std::isfinite(place == Place::above ? model.upper[k] : model.lower[k]);
        settle(k, !penalized ? 0 : place == Place::above ? penalty : -penalty);
      }
    }
  }
}

void WorkingSet::try_to_add(int k, Place place) {
  settle(k, 0);
  if (std::isfinite(target(k, place)) && factors.free() > 0 &&
      factors.stage(model_->normal(k)) > 0) {
    add(k, place);
  }
}

Interval WorkingSet::multiplier_range(int k, Place place) const {
  const double cap = model_->is_hard(k) ? infinity : penalty_;
  if (model_->lower[k] == model_->upper[k]) return {-cap, cap};
  return place == Place::at_upper ? Interval{0, cap} : Interval{-cap, 0};
}

Interval WorkingSet::value_range(int k) const {
  const Place place = solution_->places[k];
  if (place == Place::below) return {-infinity, model_->lower[k]};
  if (place == Place::above) return {model_->upper[k], infinity};
  return {model_->lower[k], model_->upper[k]};
}

Place WorkingSet::place_reached(int k, bool rising) const {
  const bool from_inside = solution_->places[k] == Place::inside;
  return rising == from_inside ? Place::at_upper : Place::at_lower;
}

void WorkingSet::add(int k, Place place, Matrix* projected) {
  factors.add_staged(projected);
  members_.push_back(k);
  solution_->places[k] = place;
}

void WorkingSet::release(int position, bool high_end) {
  const int k = members_[position];
  const Interval range = multiplier_range(k, solution_->places[k]);
  settle(k, high_end ? range.high : range.low);
  factors.remove(position);
  members_.erase(members_.begin() + position);
}

void WorkingSet::settle(int k, double multiplier) {
  solution_->multipliers[k] = multiplier;
  solution_->places[k] = multiplier == 0  ? Place::inside
                         : multiplier > 0 ? Place::above
                                          : Place::below;
}

void WorkingSet::elastic_gradient(Span gradient) const {
  copy(model_->gradient, gradient);
  if (penalty_ == infinity) return;
  for (int k = model_->n; k < model_->size(); ++k) {
    const Place place = solution_->places[k];
    if (place == Place::below || place == Place::above) {
      model_->normal(k).add_to(gradient, solution_->multipliers[k]);
    }
  }
}

void WorkingSet::meet_targets() {
  for (int position = 0; position < size(); ++position) {
    const int k = members_[position];
    residuals_[position] = target(k, solution_->places[k]) - model_->normal(k).dot(solution_->step);
  }
  factors.add_range_step(Span(residuals_).first(size()), solution_->step);
}

// At a degenerate vertex, a variable may be on its bound without being a member. It is put there
// exactly too, since a row of such variables alone has no size to excuse their rounding errors.
void WorkingSet::round_to_bounds() {
  const double error = qp_step_accuracy * model_->norm(solution_->step);
  for (int j = 0; j < model_->n; ++j) {
    const Place place = solution_->places[j];
    const double lower = model_->lower[j];
    const double upper = model_->upper[j];
    double& entry = solution_->step[j];
    if (is_active(place)) {
      entry = target(j, place);
    } else if (std::min(entry - lower, upper - entry) <= error * model_->weights[j]) {
      entry = entry - lower < upper - entry ? lower : upper;
    }
  }
}

}  // namespace weir
