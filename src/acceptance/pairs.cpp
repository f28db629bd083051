#include "acceptance/pairs.h"

#include "acceptance/armijo.h"

namespace weir {
namespace {

// Table 1.
constexpr double pair_violation_margin = 0.99;  // beta
constexpr double pair_objective_margin = 1e-3;  // gamma
constexpr double switching_share = 1e-3;        // gamma_v
constexpr double pair_armijo_share = 1e-4;      // gamma_f and gamma_phi

}  // namespace

bool Forecast::aims_at_objective() const {
  return origin.violation == 0 || objective_decrease >= switching_share * violation_decrease;
}

StepKind kind_of(Pair pair) {
  constexpr StepKind kinds[] = {StepKind::none, StepKind::violation_pair, StepKind::objective_pair,
                                StepKind::blocking_pair, StepKind::penalty};
  return kinds[static_cast<int>(pair)];
}

void PairAcceptance::reset(double violation_limit, Variant variant) {
  filter_.reset(violation_limit);
  variant_ = variant;
  penalty_mode_ = variant == Variant::penalty;
}

// (2.16)
Measures PairAcceptance::origin_corner(double size) const {
  const Measures& origin = forecast_.origin;
  const double steered = origin.violation - size * steering_share * forecast_.steering_decrease;
  const double fixed = pair_violation_margin * origin.violation;
  return {std::max(steered, fixed),
          origin.objective - pair_objective_margin * std::min(steered, fixed)};
}

// (2.21)
bool PairAcceptance::decreases_penalty_function(const Measures& trial, double size) const {
  const auto merit = [&](const Measures& at) {
    return at.objective + forecast_.penalty * at.violation;
  };
  return decreases_enough(merit(forecast_.origin), merit(trial),
                          pair_armijo_share * size * forecast_.penalty_target);
}

Pair PairAcceptance::classify(const Measures& trial, double size, bool allow_blocking) const {
  const Measures& origin = forecast_.origin;
  if (penalty_mode_) {
    const bool within_limit = trial.violation <= std::max(violation_limit(), origin.violation);
    return within_limit && decreases_penalty_function(trial, size) ? Pair::penalty : Pair::none;
  }
  if (filter_.accepts(trial)) {
    if (!forecast_.aims_at_objective()) {
      if (trial.escapes(origin_corner(size))) return Pair::violation;
    } else if (decreases_enough(origin.objective, trial.objective,
                                pair_armijo_share * size * forecast_.objective_target)) {
      return Pair::objective;
    }
  }
  const bool blocked = allow_blocking && variant_ == Variant::filter &&
                       trial.violation < origin.violation &&
                       decreases_penalty_function(trial, size);
  return blocked ? Pair::blocking : Pair::none;
}

void PairAcceptance::accept(Pair pair, const Measures& trial, double size) {
  if (pair == Pair::violation || pair == Pair::blocking) filter_.add(origin_corner(size));
  if (pair == Pair::blocking) penalty_mode_ = true;
  if (pair == Pair::penalty && variant_ == Variant::filter && filter_.accepts(trial))
    penalty_mode_ = false;
}

}  // namespace weir
