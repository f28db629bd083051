#include "method/steering.h"

namespace weir {
namespace {

// The violation counts as stationary below these slopes, each a share of the violation itself.
constexpr double flat_slope = 1e-12;
constexpr double curved_slope = 1e-7;  // where curvature ends the predictor inside the box

}  // namespace

bool Steering::is_stationary(bool is_curved) const {
  return decrease_ <= (is_curved ? curved_slope : flat_slope) * scale_;
}

void Steering::compute(const Linearization& model, double violation, double radius,
                       Monitor& monitor) {
  take_feasible({}, 0);
  if (violation == 0) return;
  monitor.count_linear_program();
  if (lp_.solve(model, step_)) scale_ = violation * std::min(radius, 1.0);
  decrease_ = model.violation_decrease(step_);
  if (decrease_ >= 0) return;
  fill(step_, 0);
  decrease_ = 0;
}

// No step removes more than all of the violation, so this one is within a fixed factor of the LP's.
bool Steering::take_if_good(const Linearization& model, View step, double violation,
                            double radius) {
  constexpr double fair_share = 1e-2;
  if (step.empty()) return false;
  copy(step, step_);
  decrease_ = model.violation_decrease(step);
  scale_ = violation * std::min(radius, 1.0);
  return decrease_ >= fair_share * scale_;
}

void Steering::take_feasible(View step, double violation) {
  fill(step_, 0);
  copy(step, step_);
  decrease_ = violation;
  scale_ = -1;
}

// At a minimizer of the penalty function the predictor is zero, and its decrease is rounding error.
bool Steering::holds_back(const Linearization& model, View predictor, double penalty) {
  constexpr double expected_share = 0.1;
  const double decrease = model.violation_decrease(predictor);
  if (decrease > decrease_) {
    copy(predictor, step_);
    decrease_ = decrease;
  }
  const double noise = max_norm(View(model.noise).subspan(model.n));
  return decrease < expected_share * decrease_ &&
         penalty * (decrease - noise) <= 2 * std::abs(dot(model.gradient, predictor));
}

}  // namespace weir
