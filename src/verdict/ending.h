// Why a run of a method ended. An ending is not yet a verdict: the table of attempts says what is
// tried after each, and the judge concludes from the evidence of all runs.
#pragma once

#include <initializer_list>

namespace weir {

enum class Ending {
  optimal,
  noise_limited,
  unbounded,
  not_minimal,    // the residuals and the next step are small, but a probe has found a lower point
  undercut,       // the same, but a lower point was seen before
  limit,          // one of the caller's limits, or a request to stop
  slow,           // progress is slow, and a differenced Hessian could replace the approximation
  abandoned,      // a later run of a multistart solve that promises no new or lower minimum
  misscaled,      // the iterates have left the sizes that the scaling was chosen for
  ran_away,       // they are too far out to show feasibility, and none has been feasible
  feasible,       // a run that looks only for a feasible point has found one
  has_objective,  // such a run has shown that the objective is not constant after all
  linear_rows,    // or that the rows are linear, which the general methods solve at once
  too_far,        // a warm start is not near enough for the method that it was given to
  // The method finds no step that reduces the violation. The judge's rule turns this ending into
  // one of the next five.
  violation_stationary,
  convex_conflict,  // infeasible, with no sign that the rows in conflict are nonconvex
  infeasible,
  reducible,         // a long step does reduce it
  violation_saddle,  // a step along negative curvature does
  stalled,
  evaluation_failed,
};

// A set of endings.
class Endings {
 public:
  constexpr Endings(std::initializer_list<Ending> endings) {
    for (const Ending ending : endings) bits_ |= bit(ending);
  }
  constexpr bool contains(Ending ending) const { return (bits_ & bit(ending)) != 0; }

 private:
  static constexpr unsigned bit(Ending ending) { return 1U << static_cast<unsigned>(ending); }

  unsigned bits_ = 0;
};

}  // namespace weir
