// Ipopt's options: each is handled here, passed to Weir, or accepted and ignored.
#pragma once

#include "problem.h"

namespace weir::ipopt {

// Throws Refusal on a name that neither solver knows, or a value that the option does not take.
void set_option(IpoptProblemInfo& problem, const std::string& name, const std::string& value);

}  // namespace weir::ipopt
