#include "verdict/next_step.h"

namespace weir {
namespace {

// The errors are these factors on the relative change of the objective, on the square of the
// relative move, and on the square root of the relative gain that excuses a move.
constexpr double change_weight = 1e-2;
constexpr double move_weight = 1e-2;
constexpr double gain_weight = 1e-1;

// Rounding errors, as shares of the terms of a slope and of the objective.
constexpr double slope_roundings = 32 * epsilon;
constexpr double objective_roundings = 4 * epsilon;
// A variable that tends to zero keeps this share of its peak as its size.
constexpr double vanished_share = 0.1;
// A variable that has hardly moved is not resolved below this share of its value.
constexpr double unmoved_share = 1e-7;
// A variable's move counts if it has this share of the largest part in the step's work against the
// forces.
constexpr double least_stake = 1e-3;

}  // namespace

NextStep::NextStep(const Model& model, const Terms& terms, const Sizes& sizes,
                   const ResidualMeter& meter)
    : model_(model), terms_(terms), sizes_(sizes), meter_(meter), image_(model.n()) {}

// A variable with a large offset is as large as the distance that it has covered.
double NextStep::variable_size(const Point& point, int j) const {
  const double value = std::abs(point.values[j]);
  return std::max(
      std::min(std::max(value, vanished_share * sizes_.peak(j)), sizes_.travel(j, point.values[j])),
      unmoved_share * value);
}

double NextStep::largest_move(const Point& point, View step, View forces) const {
  const auto stake = [&](int j) { return std::abs(forces[j] * step[j]); };
  double largest_stake = 0;
  for (int j = 0; j < model_.n(); ++j) largest_stake = std::max(largest_stake, stake(j));
  double move = 0;
  for (int j = 0; j < model_.n(); ++j) {
    if (stake(j) > least_stake * largest_stake)
      move = std::max(move, std::abs(step[j]) / variable_size(point, j));
  }
  return move;
}

// The multiple of the step at which a bound or a linearized row is violated beyond the tolerance.
double NextStep::room(const Point& point, View step) const {
  double multiple = infinity;
  for (int k = 0; k < model_.size(); ++k) {
    const double rate = k < model_.n() ? step[k] : point.jacobian.row(k - model_.n()).dot(step);
    if (rate == 0) continue;
    const double ahead =
        rate > 0 ? model_.upper()[k] - point.values[k] : point.values[k] - model_.lower()[k];
    if (ahead >= multiple * std::abs(rate)) continue;
    multiple =
        std::min(multiple, (ahead + model_.options().tol * meter_.size(point, k)) / std::abs(rate));
  }
  return multiple;
}

NextStep::Noise NextStep::noise_of(const Point& point, View step) const {
  Noise noise{.objective = std::abs(point.objective)};
  for (int j = 0; j < model_.n(); ++j) {
    const double terms = std::abs(point.gradient[j]) + terms_.multiplier_terms[j];
    noise.slope += std::abs(step[j]) * (slope_roundings * (terms + sizes_.curvature(j)) +
                                        meter_.difference_error(point, j));
    noise.objective += terms * terms_.magnitude[j];
  }
  noise.objective *= objective_roundings;
  return noise;
}

// The ray is followed to its minimum, or until a variable has moved by its whole size.
NextStep::Outlook NextStep::follow(const Point& point, View step, double descent,
                                   double curvature) const {
  const double move = largest_move(point, step, terms_.residual);
  double multiple = std::max(1.0, std::min(room(point, step), 1 / move));
  if (curvature > 0) multiple = std::min(multiple, descent / curvature);
  return {multiple * (descent - multiple * std::max(curvature, 0.0) / 2), multiple * move};
}

double NextStep::error_of_gaps(const Point& point, View multipliers) const {
  double gain = 0;
  for (int j = 0; j < model_.n(); ++j) {
    const double bound = multipliers[j] > 0 ? model_.upper()[j] : model_.lower()[j];
    const double gap = std::abs(point.values[j] - bound) - objective_roundings * std::abs(bound);
    // A multiplier beyond the objective's own slope only balances the rows.
    const double slope = std::min(std::abs(multipliers[j]), std::abs(point.gradient[j]));
    if (gap < model_.options().tol * sizes_.peak(j)) gain = std::max(gain, gap * slope);
  }
  gain -= objective_roundings * std::abs(point.objective);
  // The slope at a pole inflates the objective's size, but not what it has really been.
  const double seen = std::abs(point.objective) + sizes_.variation(point);
  return gain > 0 ? change_weight * gain / std::min(sizes_.objective(), seen) : 0;
}

double NextStep::error(const Point& point, View step, View multipliers) {
  const Noise noise = noise_of(point, step);
  double worth_of_violation = 0;
  for (int k = model_.n(); k < model_.size(); ++k) {
    worth_of_violation +=
        std::abs(multipliers[k]) * excess(point.values[k], model_.lower()[k], model_.upper()[k]);
  }
  const double change =
      std::max(std::abs(dot(point.gradient, step)) - noise.slope, worth_of_violation) -
      noise.objective;

  const double descent = -dot(terms_.residual, step) - noise.slope;
  const bool exact = model_.hessian_is_good();
  if (exact) model_.hessian().multiply_symmetric(step, image_);
  // A quasi-Newton step ends at its model's minimum, and no better curvature is known.
  const double curvature = exact ? dot(step, image_) : descent;
  Outlook outlook = descent > 0 ? follow(point, step, descent, curvature) : Outlook();
  // A barrier's multipliers balance the gradient, so there is no descent even where the barrier
  // holds a variable far from a bound that is weakly active. The step's curvature shows it.
  if (const double held_back = std::min(curvature / 2, change); exact && held_back > outlook.gain)
    outlook = {held_back, std::max(outlook.move, largest_move(point, step, image_))};

  if (std::max(outlook.gain, change) <= 0) return 0;
  const double size = sizes_.objective();
  const double error = std::max(change_weight * std::max(outlook.gain, change) / size,
                                std::min(move_weight * outlook.move * outlook.move,
                                         gain_weight * std::sqrt(outlook.gain / size)));
  return error < infinity ? error : infinity;
}

}  // namespace weir
