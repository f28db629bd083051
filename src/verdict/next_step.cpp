#include "verdict/next_step.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// With the objective's change, the gain and the move all relative to their sizes, the error is
//   max(change_weight max(change, gain), min(move_weight move^2, gain_weight sqrt(gain))).
constexpr double change_weight = 1e-2;  // tol = 1e-8 allows a change of 1e-6
constexpr double move_weight = 1e-2;    // tol = 1e-8 allows a move of 1e-3
constexpr double gain_weight = 1e-1;    // tol = 1e-8 allows any move that gains below 1e-14

// The rounding error of an entry of the Lagrangian's gradient, relative to its terms.
constexpr double slope_roundings = 32 * epsilon;
// The rounding error of the objective, relative to its terms, and of a bound.
constexpr double objective_roundings = 4 * epsilon;
// A variable that tends to zero keeps this share of its peak as its size.
constexpr double vanished_variable_share = 0.1;
// A variable's size is at least this share of its value, however little it has moved.
constexpr double unmoved_share = 1e-7;
// Variable j's move counts only if its term |gradient_j step_j| of the directional derivative is
// above this share of the largest such term.
constexpr double least_contribution = 1e-3;

}  // namespace

NextStep::NextStep(const ScaledProblem& problem, const Terms& terms, const Sizes& sizes,
                   const ResidualMeter& meter)
    : problem_(problem), terms_(terms), sizes_(sizes), meter_(meter), hessian_step_(problem.n()) {}

// A large offset would make any move look small, so the size is capped by the range that the
// variable has covered.
double NextStep::variable_size(const Point& point, int j) const {
  const double value = std::abs(point.values[j]);
  return std::max(std::min(std::max(value, vanished_variable_share * sizes_.peak(j)),
                           sizes_.range(j, point.values[j])),
                  unmoved_share * value);
}

double NextStep::largest_move(const Point& point, View step, View gradient) const {
  const auto contribution = [&](int j) { return std::abs(gradient[j] * step[j]); };
  double largest_contribution = 0;
  for (int j = 0; j < problem_.n(); ++j)
    largest_contribution = std::max(largest_contribution, contribution(j));
  double move = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    if (contribution(j) > least_contribution * largest_contribution)
      move = std::max(move, std::abs(step[j]) / variable_size(point, j));
  }
  return move;
}

// The multiple of the step at which a bound or a linearized row is violated beyond the tolerance.
double NextStep::longest_feasible_step(const Point& point, View step) const {
  double multiple = infinity;
  for (int k = 0; k < problem_.size(); ++k) {
    const double rate = k < problem_.n() ? step[k] : point.jacobian.row(k - problem_.n()).dot(step);
    if (rate == 0) continue;
    const double ahead =
        rate > 0 ? problem_.upper()[k] - point.values[k] : point.values[k] - problem_.lower()[k];
    if (ahead >= multiple * std::abs(rate)) continue;
    multiple = std::min(multiple,
                        (ahead + problem_.options().tol * meter_.size(point, k)) / std::abs(rate));
  }
  return multiple;
}

NextStep::Rounding NextStep::rounding_along(const Point& point, View step) const {
  Rounding rounding{.objective = std::abs(point.objective)};
  for (int j = 0; j < problem_.n(); ++j) {
    const double terms = std::abs(point.gradient[j]) + terms_.multiplier_terms[j];
    rounding.slope += std::abs(step[j]) * (slope_roundings * (terms + sizes_.curvature(j)) +
                                           meter_.difference_error(point, j));
    rounding.objective += terms * terms_.magnitude[j];
  }
  rounding.objective *= objective_roundings;
  return rounding;
}

// The ray is followed to its minimum, or until a variable has moved by its whole size.
NextStep::Prediction NextStep::follow_ray(const Point& point, View step, double descent,
                                          double curvature) const {
  const double move = largest_move(point, step, terms_.residual);
  double multiple = std::max(1.0, std::min(longest_feasible_step(point, step), 1 / move));
  if (curvature > 0) multiple = std::min(multiple, descent / curvature);
  return {multiple * (descent - multiple * std::max(curvature, 0.0) / 2), multiple * move};
}

double NextStep::error_of_gaps(const Point& point, View multipliers) const {
  double gain = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double bound = multipliers[j] > 0 ? problem_.upper()[j] : problem_.lower()[j];
    const double gap = std::abs(point.values[j] - bound) - objective_roundings * std::abs(bound);
    // The part of a multiplier that exceeds |grad f|_j balances the rows, and gains nothing.
    const double slope = std::min(std::abs(multipliers[j]), std::abs(point.gradient[j]));
    if (gap < problem_.options().tol * sizes_.peak(j)) gain = std::max(gain, gap * slope);
  }
  gain -= objective_roundings * std::abs(point.objective);
  // Near a pole the huge gradient inflates sizes_.objective(), so the values cap it.
  const double seen = std::abs(point.objective) + sizes_.variation(point);
  return gain > 0 ? change_weight * gain / std::min(sizes_.objective(), seen) : 0;
}

double NextStep::curvature(const Iterate& point, View step) {
  if (!point.hessian.is_exact) return -dot(terms_.residual, step);
  point.hessian.lower.multiply_symmetric(step, hessian_step_);
  return dot(step, hessian_step_);
}

double NextStep::error(const Iterate& point, View step, View multipliers) {
  const Rounding rounding = rounding_along(point, step);
  double cost_of_violation = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    cost_of_violation += std::abs(multipliers[k]) *
                         excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
  }
  const double change =
      std::max(std::abs(dot(point.gradient, step)) - rounding.slope, cost_of_violation) -
      rounding.objective;

  const double descent = -dot(terms_.residual, step) - rounding.slope;
  const bool exact = point.hessian.is_exact;
  const double curvature = exact ? this->curvature(point, step) : descent;
  Prediction prediction = descent > 0 ? follow_ray(point, step, descent, curvature) : Prediction();
  // A barrier's multipliers cancel the gradient, so `descent` is zero even where the barrier keeps
  // a variable far from a weakly active bound. The gain then shows in step'H step / 2.
  if (const double curvature_gain = std::min(curvature / 2, change);
      exact && curvature_gain > prediction.gain)
    prediction = {curvature_gain,
                  std::max(prediction.move, largest_move(point, step, hessian_step_))};

  if (std::max(prediction.gain, change) <= 0) return 0;
  const double size = sizes_.objective();
  const double error = std::max(change_weight * std::max(prediction.gain, change) / size,
                                std::min(move_weight * prediction.move * prediction.move,
                                         gain_weight * std::sqrt(prediction.gain / size)));
  return error < infinity ? error : infinity;
}

}  // namespace weir
