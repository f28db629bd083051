// Gathers the NoiseEvidence on an iterate: what its next step, or a move of any one variable, is
// predicted to gain, and the noise to compare that with.
#pragma once

#include "verdict/gauge.h"

namespace weir {

class NoiseGains {
 public:
  NoiseGains(const ScaledProblem& problem, Gauge& gauge)
      : problem_(problem), gauge_(gauge), terms_(gauge.terms()), sizes_(gauge.sizes()) {}

  void begin_solve() { earlier_slopes_ = 0; }
  // Takes an iterate that is the best so far, and has just been measured. Others could be far off,
  // and overstate the size of the gradient.
  void take_best(const Point& point);

  // The gauge must have measured the point with these multipliers last.
  NoiseEvidence measure(const Iterate& point, View step, View multipliers, const KktError& error,
                        const Precision& precision);

 private:
  double estimate_deviation(const Point& point, const Precision& precision);
  double gain_of_step(const Point& point, View step, View multipliers) const;
  double gain_of_one_variable(const Iterate& point) const;
  double largest_slope(const Point& point) const;

  const ScaledProblem& problem_;
  Gauge& gauge_;
  const Terms& terms_;
  const Sizes& sizes_;

  // The largest sum_j (terms of gradient entry j) max(1, |x_j|) so far, in the caller's units.
  double earlier_slopes_ = 0;
  // At the latest iterate: the error of the given derivatives, if it counts as noise.
  double slope_error_ = 0;
};

}  // namespace weir
