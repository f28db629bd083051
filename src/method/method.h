// What every method offers to the solver.
#pragma once

#include "hessian/second_derivatives.h"
#include "kkt/shared_system.h"
#include "method/monitor.h"
#include "method/trial.h"

namespace weir {

struct Start {
  const Iterate& point;  // evaluated and differentiated, with a zero Hessian
  View multipliers;      // a guess, or empty
  // An earlier run has failed, so take short steps and stay close to feasibility.
  bool cautious = false;
  // This method made the last solve, in the same units, and its quasi-Newton model still serves.
  bool warm = false;
  // The start is thought to be near a solution. The run ends as Ending::too_far once it needs more
  // than Newton's steps.
  bool stays_near = false;
  // Such a run has ended here.
  bool is_far = false;

  // How far the violation may rise, as a factor on max(1, its value at the start).
  double violation_growth() const {
    constexpr double usual_growth = 100;
    constexpr double cautious_growth = 1.25;
    return cautious ? cautious_growth : usual_growth;
  }

  void load_multipliers(Span target) const {
    fill(target, 0);
    copy(multipliers, target);
  }
};

// A method sizes its workspace when it is made, and can then run any number of times.
class Method {
 public:
  virtual ~Method() = default;

  // Makes now the workspace that it would otherwise make when a run first needs it.
  virtual void prepare() {}
  virtual Ending run(const Start& start, Monitor& monitor) = 0;
};

}  // namespace weir
