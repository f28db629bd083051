// The control loop. Each step plans from the measured state, applies the plan's first controls to
// the plant for one period, and disturbs the state that results.
#pragma once

#include <vector>

#include "closed_loop/arguments.h"
#include "closed_loop/plants.h"
#include "closed_loop/solvers.h"

namespace weir::closed_loop {

// The numbers of steps whose plan touches a constraint of each kind.
struct ActiveCounts {
  int state_bound = 0;
  int control_bound = 0;
  int path = 0;
};

struct Run {
  int variables = 0;
  int rows = 0;
  std::vector<Outcome> steps;
  // Of the states that were reached and the controls that were applied.
  double cost = 0;
  ActiveCounts active;
};

// Repeats the same loop as often as the arguments say, and keeps each step's least times.
Run measure(const Plant& plant, const Arguments& arguments);

}  // namespace weir::closed_loop
