// Turns Ctrl-C into a request to stop the solve, which then returns its best point. Another Ctrl-C,
// a second or more later, ends the process.
#pragma once

#include <csignal>

#include "weir.h"

namespace weir::command {

// Handles SIGINT during its lifetime. Only one may exist at a time.
class StopOnInterrupt {
 public:
  explicit StopOnInterrupt(weir_problem* problem);
  StopOnInterrupt(const StopOnInterrupt&) = delete;
  StopOnInterrupt& operator=(const StopOnInterrupt&) = delete;
  ~StopOnInterrupt();

  // weir_stop has no effect just before the solve starts, so the iteration callback must ask this.
  static bool was_requested();

 private:
  struct sigaction previous_ {};
};

}  // namespace weir::command
