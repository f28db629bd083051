// What every method offers to the solver.
#pragma once

#include "method/monitor.h"

namespace weir {

// Why a method returned. Only the monitor can find a point optimal.
enum class Ending {
  monitor,  // the monitor has a verdict
  infeasible,
  stalled,
  evaluation_failed,
};

// A method sizes its workspace when it is made, and can then run any number of times.
class Method {
 public:
  virtual ~Method() = default;

  // `start` has been evaluated and differentiated.
  virtual Ending run(const Point& start, Monitor& monitor) = 0;
};

}  // namespace weir
