#include "method/progress.h"

namespace weir {

// The objective counts as progress against the point that last made some. If the violation has
// fallen much since then, the objective is measured afresh, since it may have had to rise.
void Progress::record(double kkt_error, double violation, double objective) {
  constexpr double error_share = 0.9;
  constexpr double violation_share = 0.99;
  constexpr double objective_share = 1e-7;
  ++iteration_;
  if (kkt_error < error_share * error_.value) error_ = {kkt_error, iteration_};
  if (violation < violation_share * violation_.value) violation_ = {violation, iteration_};
  if (objective + (1 - error_share) * std::abs(objective) < objective_tenth_.value)
    objective_tenth_ = {objective, iteration_};
  const bool fell = objective < objective_.value - objective_share * std::abs(objective);
  if (fell) objective_.iteration = iteration_;
  if (fell || violation < 0.5 * violation_at_objective_) {
    objective_.value = objective;
    violation_at_objective_ = fell ? violation : std::min(violation, violation_at_objective_);
  }
}

}  // namespace weir
