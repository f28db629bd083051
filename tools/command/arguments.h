// The command line of weir: a file, options for the solver, and a few flags.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace weir::command {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string name;
  std::string value;
};

enum class Action { solve, help, version, list_options };

struct Arguments {
  Action action = Action::solve;
  std::filesystem::path file;
  std::vector<Option> options;
  bool all_rows = false;
};

// Whether the option describes the layout of callbacks, which is the command's own business.
bool is_layout_option(std::string_view name);

// Throws UsageError.
Arguments parse_arguments(const std::vector<std::string>& words);

}  // namespace weir::command
