#include "hessian/secant.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A pair is skipped if each entry of y is within this many times the noise in that derivative.
constexpr double noise_deviations = 3;
// Damping keeps s'y at least this share of s'Bs. The value is Powell's.
constexpr double least_curvature_share = 0.2;

}  // namespace

Secant::Secant(const ScaledProblem& problem, const HessianPlan* plan)
    : step(problem.n()),
      change(problem.n()),
      problem_(problem),
      plan_(plan),
      mask_(plan != nullptr ? plan->remainder_variables : View()),
      previous_(make_point(problem)) {}

void Secant::find_gradient(const Point& point, View multipliers, Span gradient) const {
  if (mask_.empty()) return point.lagrangian_gradient(multipliers, gradient);
  const int m = problem_.m();
  fill(gradient, 0);
  for (const int function : plan_->remainder_functions) {
    if (function == point.objective_function()) {
      add_scaled(gradient, 1, point.gradient);
      continue;
    }
    point.slopes(function).add_to(
        gradient, function < m ? multipliers[problem_.n() + function]
                               : problem_.scaling().objective * point.residuals[function - m]);
  }
}

bool Secant::is_lost_in_noise(const Point& point) const {
  if (point.slope_noises.empty()) return false;
  for (int j = 0; j < problem_.n(); ++j) {
    if (std::abs(change[j]) > noise_deviations * point.slope_noise(j)) return false;
  }
  return true;
}

bool Secant::advance(const Point& point, View multipliers) {
  bool moved = has_previous_ && !std::ranges::equal(point.x(), previous_.x());
  if (moved) {
    find_gradient(point, multipliers, change);
    find_gradient(previous_, multipliers, step);  // as scratch space
    for (int j = 0; j < problem_.n(); ++j) {
      change[j] = mask(j) * (change[j] - step[j]);
      step[j] = mask(j) * (point.values[j] - previous_.values[j]);
    }
    moved = max_norm(step) > 0 && !is_lost_in_noise(point);
  }
  previous_ = point;
  has_previous_ = true;
  return moved;
}

void Secant::damp(View predicted_change) {
  const double measured = dot(step, change);
  const double modelled = dot(step, predicted_change);
  if (measured >= least_curvature_share * modelled) return;
  const double weight = (1 - least_curvature_share) * modelled / (modelled - measured);
  scale(change, weight);
  add_scaled(change, 1 - weight, predicted_change);
}

}  // namespace weir
