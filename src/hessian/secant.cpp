#include "hessian/secant.h"

namespace weir {

Secant::Secant(const Model& model, Scope scope)
    : step(model.n()),
      change(model.n()),
      model_(model),
      mask_(scope == Scope::remainder ? model.hessian_plan().remainder_variables : View()),
      previous_(model.make_point()) {}

void Secant::find_gradient(const Point& point, View multipliers, Span gradient) const {
  if (mask_.empty()) return point.lagrangian_gradient(multipliers, gradient);
  const int m = model_.m();
  fill(gradient, 0);
  for (const int function : model_.hessian_plan().remainder_functions) {
    if (function == point.objective_function()) {
      add_scaled(gradient, 1, point.gradient);
      continue;
    }
    point.slopes(function).add_to(
        gradient, function < m ? multipliers[model_.n() + function]
                               : model_.scaling().objective * point.residuals[function - m]);
  }
}

bool Secant::is_lost_in_noise() const {
  if (!model_.noise().is_significant()) return false;
  for (int j = 0; j < model_.n(); ++j) {
    constexpr double deviations = 3;
    if (std::abs(change[j]) > deviations * model_.slope_noise(j)) return false;
  }
  return true;
}

bool Secant::advance(const Point& point, View multipliers) {
  bool moved = has_previous_ && !std::ranges::equal(point.x(), previous_.x());
  if (moved) {
    find_gradient(point, multipliers, change);
    find_gradient(previous_, multipliers, step);
    for (int j = 0; j < model_.n(); ++j) {
      change[j] = mask(j) * (change[j] - step[j]);
      step[j] = mask(j) * (point.values[j] - previous_.values[j]);
    }
    moved = max_norm(step) > 0 && !is_lost_in_noise();
  }
  previous_ = point;
  has_previous_ = true;
  return moved;
}

void Secant::damp(View image) {
  constexpr double least_share = 0.2;
  const double measured = dot(step, change);
  const double modelled = dot(step, image);
  if (measured >= least_share * modelled) return;
  const double weight = (1 - least_share) * modelled / (modelled - measured);
  scale(change, weight);
  add_scaled(change, 1 - weight, image);
}

}  // namespace weir
