// The suffixes of sIPOPT, by which a model asks for estimates of its solution at other parameters.
//
// A parameter is a variable that an equality with the suffix sens_init_constr holds at its value.
// For each step k, sens_state_k marks the parameters that change, and sens_state_value_k has their
// new values.
#pragma once

#include "command/solve.h"

namespace weir::command {

// Gives an estimate for each step, up to the first that has none, and warns of anything amiss.
std::vector<Point> estimate_steps(Job& job, nl::Model& model, const Point& solution, int steps);

}  // namespace weir::command
