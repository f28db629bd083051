// The handle behind IpoptProblem: a Weir handle with its settings, and the caller's functions.
#pragma once

// Ipopt's Bool is int up to 3.13 and bool since. A full-width 0 or 1 reads correctly as either.
#define WEIR_IPOPT_BOOL int

#include <optional>

#include "IpStdCInterface.h"
#include "settings.h"

struct IpoptProblemInfo : weir::ipopt::Settings {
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

  double user_objective_factor = 1;
  std::vector<double> user_factors;  // laid out as the bounds, or empty
  std::vector<int> declared_linear;  // a flag for each row, or empty
  std::vector<int> linear;           // those flags, with jac_c_constant and jac_d_constant applied

  // What the callbacks have shown in this solve.
  std::vector<double> iterate;  // workspace for the variables
  bool diverged = false;        // whether the latest iterate was beyond diverging_iterates_tol
  std::optional<ApplicationReturnStatus> pattern_failure;  // set if a sparsity callback failed
  long constraint_calls = 0;
  bool hessian_has_failed = false;
  bool hessian_has_succeeded = false;

  // Negative when maximizing.
  double total_objective_factor() const {
    return objective_factor * (user_scaling ? user_objective_factor : 1);
  }
  bool solving() const { return weir_get_status(handle) == WEIR_BUSY; }
};

namespace weir::ipopt {

// Reads a flag from the caller. If the caller's Bool is bool, only the low byte is defined.
inline int low_byte(Bool flag) { return static_cast<unsigned char>(flag); }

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
