// Step acceptance of Gould, Loh and Robinson, section 2.3: v-, o- and b-pairs in filter mode and
// p-pairs in penalty mode, all measured against the last successful iterate x_R.
//
// One departure: the violation has an upper limit in both modes, as in Fletcher and Leyffer.
// Without it an o-pair may leave for where f falls faster than v grows, and never come back.
#pragma once

#include "acceptance/filter.h"
#include "acceptance/step_kind.h"

namespace weir {

// x_R, and what its search direction s promised.
struct Forecast {
  Measures origin;
  double penalty = 0;             // sigma_{R+1}
  double steering_decrease = 0;   // delta l^v(s^s)
  double violation_decrease = 0;  // delta l^v(s)
  double objective_decrease = 0;  // delta l^f(s)
  double objective_target = 0;    // rho^f, (2.19)
  double penalty_target = 0;      // rho^phi, (2.22)

  // (2.18a). At a feasible point only rounding can make it fail.
  bool aims_at_objective() const;
};

enum class Pair { none, violation, objective, blocking, penalty };

StepKind kind_of(Pair pair);

// The paper's eta_v: a search direction gets this share of the steering step's decrease, (2.7).
inline constexpr double steering_share = 1e-3;

class PairAcceptance {
 public:
  enum class Variant {
    filter,       // Algorithm 1
    no_blocking,  // modFiSQO, section 5.3: never in penalty mode
    penalty,      // PenSQO, section 5.1: always in penalty mode
  };

  void reset(double violation_limit, Variant variant = Variant::filter);
  void set_forecast(const Forecast& forecast) { forecast_ = forecast; }

  // The kind of pair that a step of this size to `trial` makes.
  Pair classify(const Measures& trial, double size, bool allow_blocking) const;
  // Updates the filter and the mode: lines 22 to 43 of Algorithm 1.
  void accept(Pair pair, const Measures& trial, double size);

  bool in_penalty_mode() const { return penalty_mode_; }
  double violation_limit() const { return filter_.violation_limit(); }

 private:
  Measures origin_corner(double size) const;
  bool decreases_penalty_function(const Measures& trial, double size) const;

  Filter filter_;
  Forecast forecast_;
  Variant variant_ = Variant::filter;
  bool penalty_mode_ = false;
};

}  // namespace weir
