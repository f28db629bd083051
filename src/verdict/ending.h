// Why a run of a method ended. An ending is not yet a verdict: the table of attempts says what is
// tried after each, and the judge concludes from them all.
#pragma once

#include <initializer_list>

namespace weir {

enum class Ending {
  optimal,        // the residuals and the next step are small, and no lower point is known
  undercut,       // the same, but a feasible point that is clearly lower has been seen
  unbounded,      // divergence.h has its evidence
  limit,          // one of the caller's limits, or a request to stop
  noise_limited,  // noise_limit.h has its evidence
  slow,           // progress is slow, and a differenced Hessian could replace the approximation
  abandoned,      // a later run of a multistart solve that promises no new or lower minimum
  misscaled,      // the iterates have left the sizes that the scaling was chosen for
  // The method finds no step that reduces the violation. The test of infeasibility.h then turns
  // this ending into one of the next two.
  violation_stationary,
  infeasible,  // the test finds no such step either
  reducible,   // the test finds one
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
