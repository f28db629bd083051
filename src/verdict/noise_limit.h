// The evidence that no step can gain more than the noise of the functions.
//
// An iterate is "gainless" if it is feasible within the noise, and neither the method's next step
// nor a move of any one variable is predicted to lower the Lagrangian by more than a few standard
// deviations of the noise. The evidence is several gainless iterates in a row, with no progress
// between them.
#pragma once

#include "hessian/second_derivatives.h"
#include "verdict/sizes.h"
#include "verdict/solution.h"

namespace weir {

class NoiseLimit {
 public:
  NoiseLimit(const Oracles& oracles, const Terms& terms, Sizes& sizes)
      : problem_(oracles.problem), evaluator_(oracles.evaluator), terms_(terms), sizes_(sizes) {}

  void begin_solve() { earlier_slopes_ = 0; }
  void begin_run();
  // Takes an iterate that is the best so far, with its terms. Others could be far off, and
  // overstate the size of the gradient.
  void take_best(const Iterate& point);

  // Takes an iterate with its next step. The terms and the sizes must be this point's. Returns
  // whether it is gainless, which coarse differences cannot show. Refines them once the predicted
  // gain is small or progress has stopped.
  bool take_iterate(const Iterate& point, View step, View multipliers, const KktError& error);
  // Whether the iterate before that one was gainless too.
  bool follows_gainless() const { return gainless_in_a_row_ > 1; }
  // Whether enough iterates in a row have been gainless to end the run.
  bool is_lasting() const;
  // Whether a run on finite differences has gone too long without progress.
  bool has_stalled() const;

 private:
  void estimate_noise(const Iterate& point);
  double gain_of_step(const Iterate& point, View step, View multipliers) const;
  double gain_of_one_variable(const Iterate& point) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const Terms& terms_;
  Sizes& sizes_;
  // The largest sum_j (terms of gradient entry j) max(1, |x_j|) so far, in the caller's units.
  double earlier_slopes_ = 0;
  // At the latest iterate: the error of the given derivatives if it counts as noise, and the
  // standard deviation of the Lagrangian.
  double slope_error_ = 0;
  double deviation_ = 0;
  // The objective and the KKT error at the last iterate that made progress.
  double objective_at_progress_ = infinity;
  double kkt_error_at_progress_ = infinity;
  // Counts of iterates.
  int since_progress_ = 0;
  int gainless_in_a_row_ = 0;
};

}  // namespace weir
