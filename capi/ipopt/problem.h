// The handle behind IpoptProblem: a Weir handle, the caller's functions, and the few settings that
// Weir has no option for.
#pragma once

// With int, the library passes and returns full-width flags, which suits callers of either kind.
#define WEIR_IPOPT_BOOL int

#include <limits>
#include <string>

#include "IpStdCInterface.h"
#include "weir.h"

struct IpoptProblemInfo {
  weir_problem* handle = nullptr;
  Eval_F_CB objective = nullptr;
  Eval_Grad_F_CB gradient = nullptr;
  Eval_G_CB constraints = nullptr;
  Eval_Jac_G_CB jacobian = nullptr;
  Eval_H_CB hessian = nullptr;
  Intermediate_CB intermediate = nullptr;

  std::string bounds_error;  // Ipopt reports bad bounds when it solves, not when it creates.
  double wall_time_limit = std::numeric_limits<double>::infinity();
  bool silent = false;

  // Tells the user the cause of a refusal, unless they asked for silence.
  void complain(const char* cause) const;
};
