// Callbacks for weir.h that pass each call on to the caller's Ipopt callbacks.
#pragma once

#include "problem.h"

namespace weir::ipopt {

// What IpoptSolve gives to weir_solve as its user data.
struct Caller {
  IpoptProblemInfo& problem;
  UserDataPtr user_data;
};

// Registers the problem's functions with its handle. False if one that is needed is NULL.
bool connect_functions(const IpoptProblemInfo& problem, int jacobian_nonzeros,
                       int hessian_nonzeros);

}  // namespace weir::ipopt
