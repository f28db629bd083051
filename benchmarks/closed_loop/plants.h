// The systems under control, in discrete time. A stage is one sampling period. Its variables z are
// the state and then the controls. Its function F(z) is the next state and then, in some plants, a
// path function that must stay at or above 0.
#pragma once

#include <string>
#include <vector>

namespace weir::closed_loop {

constexpr double no_bound = 1e20;

// A state or a control. It costs weight * (value - target)^2 in each stage.
struct Variable {
  // A state's value when the loop starts, or the cold guess of a control.
  double start = 0;
  double target = 0;
  double weight = 0;
  // The largest disturbance of a state in one period.
  double noise = 0;
  double lower = -no_bound;
  double upper = no_bound;
  // Whether the controller chooses this state at the start of its plan, as it does a free final
  // time.
  bool is_chosen = false;
};

struct Plant {
  std::string name;
  int states;
  // The lengths of z and of F.
  int stage_variables;
  int stage_rows;
  // The number of stages that the controller plans ahead.
  int horizon;
  std::vector<Variable> variables;
  // F, its dense Jacobian row by row, and the lower triangle of the Hessian of y'F row by row.
  void (*values)(const double* z, double* result);
  void (*jacobian)(const double* z, double* matrix);
  void (*hessian)(const double* z, const double* y, double* triangle);
  // Whether it is left out of a run that names no plant.
  bool only_by_name = false;
};

std::vector<Plant> all_plants();

}  // namespace weir::closed_loop
