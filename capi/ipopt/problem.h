// The handle behind IpoptProblem: a Weir handle, the caller's functions, and the settings that
// Weir has no option for.
#pragma once

// With int, the library passes and returns full-width flags, which suits callers of either kind.
#define WEIR_IPOPT_BOOL int

#include <limits>
#include <string>
#include <vector>

#include "IpStdCInterface.h"
#include "output.h"
#include "weir.h"

struct IpoptProblemInfo {
  weir_problem* handle = nullptr;
  int n = 0;
  int m = 0;
  Eval_F_CB objective = nullptr;
  Eval_Grad_F_CB gradient = nullptr;
  Eval_G_CB constraints = nullptr;
  Eval_Jac_G_CB jacobian = nullptr;
  Eval_H_CB hessian = nullptr;
  Intermediate_CB intermediate = nullptr;

  // The variables' bounds, then the constraints'. Ipopt checks them when it solves.
  std::vector<double> lower;
  std::vector<double> upper;
  double lower_infinity = -1e19;
  double upper_infinity = 1e19;

  double objective_factor = 1;  // the option obj_scaling_factor
  bool user_scaling = false;
  double user_objective_factor = 1;
  std::vector<double> user_factors;  // laid out as the bounds, or empty

  bool linear_equalities = false;    // the option jac_c_constant
  bool linear_inequalities = false;  // the option jac_d_constant
  std::vector<int> linear;           // room for the flags of the rows

  bool warm_start = false;
  double wall_time_limit = std::numeric_limits<double>::infinity();
  double diverging_iterates_tol = 1e20;
  std::vector<double> iterate;  // room for the variables
  bool diverged = false;        // whether the latest iterate was beyond that tolerance
  std::string option_file = "ipopt.opt";
  std::vector<std::string> ignored_options;
  weir::ipopt::Output output;

  // Negative when maximizing.
  double total_objective_factor() const {
    return objective_factor * (user_scaling ? user_objective_factor : 1);
  }
  bool solving() const { return weir_get_status(handle) == WEIR_BUSY; }
};

namespace weir::ipopt {

// A function that returns bool, or a caller that passes one, leaves the rest of the register
// undefined.
inline int low_byte(Bool flag) { return flag & 0xff; }

// Ends a call, with a cause for the user.
struct Refusal {
  std::string cause;
};

inline void check(const IpoptProblemInfo& problem, weir_status status) {
  if (status != WEIR_OK) throw Refusal{weir_last_error(problem.handle)};
}

// The exception barrier of the calls that change a problem.
Bool change(IpoptProblem problem, auto body) {
  if (problem == nullptr) return FALSE;
  try {
    if (problem->solving()) throw Refusal{"a problem cannot change during its solve"};
    body(*problem);
    return TRUE;
  } catch (const Refusal& refusal) {
    problem->output.complain(refusal.cause.c_str());
  } catch (const std::bad_alloc&) {
    problem->output.complain("out of memory");
  }
  return FALSE;
}

}  // namespace weir::ipopt
