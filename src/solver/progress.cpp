#include "solver/progress.h"

#include <cmath>

namespace weir {

// The objective counts as progress against the point that last made some. If the violation has
// fallen much since then, the objective is measured afresh, since it may have had to rise.
void Progress::record(double kkt_error, double violation, double objective) {
  constexpr double error_share = 0.9;
  constexpr double violation_share = 0.99;
  constexpr double objective_share = 1e-7;
  constexpr double much_violation_share = 0.5;
  ++iteration_;
  const Measures measures{kkt_error, violation, objective};
  repeats_ = measures == latest_ ? repeats_ + 1 : 0;
  improved_ = objective < latest_.objective && violation <= latest_.violation;
  latest_ = measures;
  if (kkt_error < error_share * error_.value) error_ = {kkt_error, iteration_};
  if (kkt_error < error_half_.value / 2) error_half_ = {kkt_error, iteration_};
  if (violation < violation_share * violation_.value) violation_ = {violation, iteration_};
  if (objective + (1 - error_share) * std::abs(objective) < objective_tenth_.value)
    objective_tenth_ = {objective, iteration_};
  const bool fell = objective < objective_.value - objective_share * std::abs(objective);
  if (fell) objective_.iteration = iteration_;
  if (fell || violation < much_violation_share * violation_at_objective_) {
    objective_.value = objective;
    violation_at_objective_ = fell ? violation : std::min(violation, violation_at_objective_);
  }
}

void Progress::record_infeasible(double violation, const StepReport& step) {
  constexpr double fallen_share = 0.99;
  constexpr double short_size = 0.02;
  const bool is_restored = step.kind == StepKind::restoration;
  if (is_restored || violation < fallen_share * unrestored_violation_.value)
    unrestored_violation_ = {violation, iteration_};
  short_steps_ = !is_restored && step.trials > 0 && step.size < short_size ? short_steps_ + 1 : 0;
}

}  // namespace weir
