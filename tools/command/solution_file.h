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

// AMPL's solve_result_num gives each kind of outcome a range of codes, which starts at these.
namespace solve_result {
constexpr int solved = 0;
constexpr int doubtful = 100;
constexpr int infeasible = 200;
constexpr int unbounded = 300;
constexpr int limit = 400;
constexpr int failure = 500;
}  // namespace solve_result

// How a command reports a result in the .sol file.
struct Answer {
  std::string headline;
  int code;  // AMPL's solve_result_num
  // In Ipopt's layout the message is one line, and the duals of bounds are those of finite bounds
  // only, the upper ones first.
  bool has_ipopts_layout = false;
};

// Throws OutputError, and then leaves no partial file.
void write_solution(const std::filesystem::path& path, const nl::Model& model, const Result& result,
                    const Answer& answer);

}  // namespace weir::command
