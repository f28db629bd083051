// Runs a computation in a GLPK environment of its own. GLPK can only recover from an error, or be
// interrupted in its simplex method, by destroying the environment, so the host program's must not
// be used.
//
// GLPK normally keeps one environment per thread; where the host has one on this thread, the
// computation gets another thread. A GLPK that was built without thread-local storage has one per
// process. Our computations then take turns, and none runs while the host has that environment.
#pragma once

#include "core/limits.h"

namespace weir {

class GlpkTask {
 public:
  virtual ~GlpkTask() = default;
  // Returns whether it succeeded. A call to GLPK may end in a long jump out of this function, so
  // nothing with a destructor may be alive across one.
  virtual bool run() = 0;
};

// Returns false if the task fails, meets an error of GLPK's, or cannot have an environment. The
// limits are checked whenever GLPK prints a line, so this may throw an Interruption. Throws Error
// if memory runs out.
bool run_in_own_environment(GlpkTask& task, Limits& limits);

}  // namespace weir
