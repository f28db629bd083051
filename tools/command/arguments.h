// The command line: a file, options for the solver, and a few flags.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "command/options.h"

namespace weir::command {

// The name of a command, and of the environment variable that holds its options.
struct Dialect {
  const char* program;
  const char* options_variable;
};

enum class Action { solve, help, version, list_options };

struct Arguments {
  Action action = Action::solve;
  std::filesystem::path file;
  // Those of the environment come first, so that the command line wins.
  std::vector<Option> options;
  bool all_rows = false;
  // The caller is a modelling system, which learns the outcome from the .sol file.
  bool ampl = false;
  bool wants_solution_file = false;
};

// `environment` is the value of the dialect's variable, or NULL. Throws UsageError.
Arguments parse_arguments(const Dialect& dialect, const std::vector<std::string>& words,
                          const char* environment);

}  // namespace weir::command
