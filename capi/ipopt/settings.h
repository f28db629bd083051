// A Weir handle, and the values of those Ipopt options that Weir has no option for. The drop-in
// library and the commands both use it.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "output.h"
#include "refusal.h"
#include "weir.h"

namespace weir::ipopt {

struct Settings {
  // Gives the handle Ipopt's defaults for the absolute tolerances, which Weir leaves off.
  void take_absolute_tolerances() const;
  // Opens the output file, and says there and on the console which options are ignored.
  void begin_output();
  // Sets the bounds of the n variables and then of the constraints. A bound at or beyond
  // lower_infinity or upper_infinity becomes infinite.
  void send_bounds(int n, std::vector<double> lower, std::vector<double> upper) const;
  // Throws a Refusal with the handle's last error, unless the status is WEIR_OK.
  void check(weir_status status) const;
  // The result of this name from weir_get_value, or 0 if there is none.
  double value(const char* name) const;
  // Whether a time limit that was reached is max_wall_time, and not max_cpu_time.
  bool has_reached_wall_time() const;

  weir_problem* handle = nullptr;
  double lower_infinity = -1e19;
  double upper_infinity = 1e19;
  double objective_factor = 1;  // the option obj_scaling_factor, which is negative to maximize
  bool user_scaling = false;
  bool linear_equalities = false;    // the option jac_c_constant
  bool linear_inequalities = false;  // the option jac_d_constant
  bool warm_start = false;
  double wall_time_limit = std::numeric_limits<double>::infinity();
  double diverging_iterates_tol = 1e20;
  std::string option_file = "ipopt.opt";
  std::vector<std::string> ignored_options;
  Output output;
};

}  // namespace weir::ipopt
