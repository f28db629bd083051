#include "closed_loop/arguments.h"

#include <stdexcept>

namespace weir::closed_loop {
namespace {

// The first solve is reported apart, so the statistics need a second.
constexpr int fewest_steps = 2;

int parse_integer(const std::string& name, const std::string& value, int least) {
  const std::optional<int> number = parse_number<int>(value);
  if (number && *number >= least) return *number;
  throw std::runtime_error(name + " takes an integer of at least " + std::to_string(least) +
                           ", not \"" + value + "\"");
}

Start parse_start(const std::string& value) {
  if (value == "warm") return Start::warm;
  if (value == "primal") return Start::primal;
  if (value == "cold") return Start::cold;
  throw std::runtime_error("start takes warm, primal or cold, not \"" + value + "\"");
}

void assign(Arguments& arguments, const std::string& name, const std::string& value) {
  if (name == "plant") {
    arguments.plant = value;
  } else if (name == "start") {
    arguments.start = parse_start(value);
  } else if (name == "steps") {
    arguments.steps = parse_integer(name, value, fewest_steps);
  } else if (name == "repeats") {
    arguments.repeats = parse_integer(name, value, 1);
  } else if (name == "seed") {
    arguments.seed = parse_integer(name, value, 0);
  } else {
    arguments.options[name] = value;
  }
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    if (word == "--help" || word == "-h") {
      arguments.help = true;
      return arguments;
    }
    if (word.starts_with('-')) throw std::runtime_error("unknown flag " + word + "; see --help");
    if (equals != std::string::npos) {
      assign(arguments, word.substr(0, equals), word.substr(equals + 1));
    } else if (arguments.solver.empty()) {
      arguments.solver = word;
    } else {
      throw std::runtime_error("expected NAME=VALUE after the solver, not \"" + word + "\"");
    }
  }
  if (arguments.solver.empty()) {
    throw std::runtime_error("name a solver, native or a library; see --help");
  }
  return arguments;
}

const char* usage() {
  return R"(Usage: weir-closed-loop native|LIBRARY [NAME=VALUE ...]

Times a solver in nonlinear model predictive control of simulated, disturbed plants.

  native        Weir, through weir.h
  LIBRARY       a shared library with Ipopt's C interface, such as libipopt.so.1

  plant=NAME    cartpole20, cartpole100, quadrotor, quadrotor_tight, chain, car or
                crane (default: all but quadrotor_tight)
  steps=100     the number of sampling periods, with one solve each
  repeats=3     runs of the whole loop; each step's time is the least over them
  seed=1        the seed of the disturbances
  start=warm    what a solve takes from the last: x and the multipliers (warm),
                x alone (primal), or nothing (cold)
  OPTION=VALUE  an option of the solver; tol is 1e-6 unless given. A LIBRARY gets
                these from the second solve on, and a real must have a "." or an "e"

Prints one line of JSON for each plant:

  n, m          the numbers of variables and constraints
  solved        the number of steps whose solve ended as optimal
  cost          the cost of the states reached and the controls applied
  active        the numbers of steps whose plan touches a state bound, a control
                bound, and the path constraint
  iterations    of the first solve, and the median, mean and worst of the others
  total_us      the same for the elapsed time, in microseconds
  solver_us     the same without the time in callbacks

Exits with 0 after a run, whatever was solved, and with 2 after an error.
)";
}

}  // namespace weir::closed_loop
