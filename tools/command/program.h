// What both commands share: reading the arguments, and turning errors into exit codes.
#pragma once

#include <string_view>

#include "command/arguments.h"
#include "weir.h"

namespace weir::command {

// Prints one line to standard error, after the program's name.
void warn(std::string_view message);
// Prints why the solver refused the problem, and returns the exit code for that.
int refuse_problem(const Arguments& arguments, const std::string& cause, weir_status status);

// Parses the command line and the environment variable, and calls `run`. Returns its exit code, or
// one of sysexits.h for what it throws.
int run_program(const Dialect& dialect, int count, char** words, int (*run)(const Arguments&));

}  // namespace weir::command
