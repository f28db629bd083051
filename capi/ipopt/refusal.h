// The exception for input that is refused. Its cause is printed for the user.
#pragma once

#include <string>

namespace weir::ipopt {

struct Refusal {
  std::string cause;
  std::string unknown_option = {};  // its name, if that is the cause
};

}  // namespace weir::ipopt
