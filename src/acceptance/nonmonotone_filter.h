// The nonmonotone filter of Jin 2013, (15) to (21), with the constants of its section 5. A trial is
// measured against the last few iterates, with h = |c|^2 as the violation.
//
// Two departures. The violation has an upper limit, for the reason given in pairs.h. And a step
// that aims at the violation also passes on the ratio of (10) to (9), since (20) cannot be met
// where a short step gains less than 2% and the objective must rise.
#pragma once

#include <array>

#include "acceptance/filter.h"
#include "acceptance/ratio.h"

namespace weir {

class NonmonotoneFilter {
 public:
  void reset(const Measures& start, double violation_limit) {
    recent_.fill(start);
    count_ = 1;
    violation_limit_ = violation_limit;
  }

  // Steps 3 and 4. `predicted` holds pred^c and pred^f.
  bool accepts(const Measures& trial, const Measures& predicted) const {
    const double reference = reference_objective();
    const double largest = std::ranges::max(recent_, {}, &Measures::violation).violation;
    const bool acceptable =
        trial.violation <= violation_margin * largest ||
        trial.objective <= reference - objective_margin * trial.violation;  // (20)
    const double latest = recent_[(count_ - 1) % recent_.size()].violation;
    if (!aims_at_objective(predicted) &&
        latest - trial.violation >= violation_ratio * predicted.violation)
      return true;
    const double required = std::min(predicted.objective, predicted.violation + leeway);
    return acceptable && trial.violation <= violation_limit_ &&
           (!aims_at_objective(predicted) ||
            decrease_ratio(reference, trial.objective, required) >= sufficient_share);  // (16)
  }

  // (21)
  static bool aims_at_objective(const Measures& predicted) {
    return predicted.objective >= switching_share * predicted.violation;
  }

  // Step 6.
  void add(const Measures& point) { recent_[count_++ % recent_.size()] = point; }

 private:
  static constexpr double violation_margin = 0.98;  // beta
  static constexpr double objective_margin = 0.02;  // gamma
  static constexpr double sufficient_share = 0.5;   // rho
  static constexpr double switching_share = 0.75;   // eta
  static constexpr double leeway = 0.05;            // xi_0

  // The least ratio of the actual decrease of the violation to the predicted one.
  static constexpr double violation_ratio = 0.1;

  // The larger of the latest objective and the recent mean.
  double reference_objective() const {
    const size_t known = std::min(count_, recent_.size());
    double sum = 0;
    for (size_t k = 0; k < known; ++k) sum += recent_[k].objective;
    return std::max(recent_[(count_ - 1) % recent_.size()].objective,
                    sum / static_cast<double>(known));
  }

  std::array<Measures, 3> recent_;  // M = 3
  size_t count_ = 0;
  double violation_limit_ = 0;
};

}  // namespace weir
