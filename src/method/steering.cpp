#include "method/steering.h"

namespace weir {

void Steering::compute(const Linearization& model, double violation, double radius,
                       Monitor& monitor) {
  take_feasible({}, 0);
  if (violation == 0) return;
  monitor.count_linear_program();
  if (lp_.solve(model, step_)) scale_ = std::min(violation, 1.0) * std::min(radius, 1.0);
  decrease_ = model.violation_decrease(step_);
  if (decrease_ >= 0) return;
  fill(step_, 0);
  decrease_ = 0;
}

void Steering::take_feasible(View step, double violation) {
  fill(step_, 0);
  copy(step, step_);
  decrease_ = violation;
  scale_ = -1;
}

double Steering::compare(const Linearization& model, View step) {
  const double decrease = model.violation_decrease(step);
  if (decrease > decrease_) {
    copy(step, step_);
    decrease_ = decrease;
  }
  return decrease;
}

}  // namespace weir
