// Ipopt's option file: names and values between blanks, with comments from # to the end of the
// line.
#pragma once

#include "problem.h"

namespace weir::ipopt {

// Sets the options in the problem's file, if it exists. Throws Refusal, naming the file and line.
void read_option_file(IpoptProblemInfo& problem);

}  // namespace weir::ipopt
