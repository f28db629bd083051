// Writes a result as the .sol file that AMPL, Pyomo and JuMP read back (D. M. Gay, "Hooking Your
// Solver to AMPL", 1997). It is always text, which all three accept. The AMPL Solver Library's
// writer is not used, because a file that cannot be written must be an error of ours.
#pragma once

#include <filesystem>
#include <stdexcept>

#include "command/solve.h"
#include "nl/model.h"

namespace weir::command {

struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// How a command words a result.
struct Answer {
  std::string headline;
  int code;  // AMPL's solve_result_num
  // Whether a variable without a bound gets a dual of 0 for it. Pyomo has no value for an entry
  // that is left out, and Ipopt leaves these out.
  bool lists_absent_bounds;
};

// Throws OutputError, and then leaves no partial file.
void write_solution(const std::filesystem::path& path, const nl::Model& model, const Result& result,
                    const Answer& answer);

}  // namespace weir::command
