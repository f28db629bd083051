// Solving, and Weir's outcomes as Ipopt's.
#include <cmath>

#include "callbacks.h"
#include "option_file.h"

namespace {

using weir::ipopt::check;

ApplicationReturnStatus time_limit_reached(const IpoptProblemInfo& problem) {
  double seconds = 0;
  weir_get_value(problem.handle, "seconds", &seconds);
  return seconds >= problem.wall_time_limit ? Maximum_WallTime_Exceeded : Maximum_CpuTime_Exceeded;
}

ApplicationReturnStatus translate(weir_status status, const IpoptProblemInfo& problem) {
  switch (status) {
    case WEIR_OK:
      return Solve_Succeeded;
    case WEIR_ACCEPTABLE:
      return Solved_To_Acceptable_Level;
    case WEIR_INFEASIBLE:
      return Infeasible_Problem_Detected;
    case WEIR_UNBOUNDED:
      return Diverging_Iterates;
    case WEIR_ITERATION_LIMIT:
    case WEIR_EVALUATION_LIMIT:
      return Maximum_Iterations_Exceeded;
    case WEIR_TIME_LIMIT:
      return time_limit_reached(problem);
    case WEIR_STOPPED:
      return problem.diverged ? Diverging_Iterates : User_Requested_Stop;
    case WEIR_STALLED:
      return Search_Direction_Becomes_Too_Small;
    case WEIR_EVALUATION_FAILED:
      return Invalid_Number_Detected;
    case WEIR_INVALID_ARGUMENT:
    case WEIR_INVALID_PROBLEM:
    case WEIR_BUSY:
      return Invalid_Problem_Definition;
    case WEIR_UNKNOWN_NAME:
    case WEIR_INVALID_OPTION:
      return Invalid_Option;
    case WEIR_TOO_LARGE:
    case WEIR_OUT_OF_MEMORY:
      return Insufficient_Memory;
    case WEIR_CALLBACK_THREW:
      return NonIpopt_Exception_Thrown;
    default:
      return Internal_Error;
  }
}

void prepare_options(IpoptProblemInfo& problem) {
  weir::ipopt::read_option_file(problem);
  weir::ipopt::Output& output = problem.output;
  output.open_requested();
  const auto write = [](const char* line, void* target) {
    static_cast<weir::ipopt::Output*>(target)->write(line);
  };
  check(problem, weir_set_log_callback(problem.handle, write, &output));
  check(problem, weir_set_option_int(problem.handle, "print_level", output.wants_log() ? 1 : 0));
  for (const std::string& name : problem.ignored_options) {
    output.write(("The option " + name + " has no meaning in Weir, and is ignored.").c_str());
  }
}

void send_bounds(const IpoptProblemInfo& problem) {
  std::vector<double> lower = problem.lower;
  std::vector<double> upper = problem.upper;
  for (size_t k = 0; k < lower.size(); ++k) {
    if (std::islessequal(lower[k], problem.lower_infinity)) lower[k] = -HUGE_VAL;
    if (std::isgreaterequal(upper[k], problem.upper_infinity)) upper[k] = HUGE_VAL;
  }
  check(problem, weir_set_variable_bounds(problem.handle, lower.data(), upper.data()));
  check(problem, weir_set_constraint_bounds(problem.handle, lower.data() + problem.n,
                                            upper.data() + problem.n));
}

void send_scaling(const IpoptProblemInfo& problem) {
  const double factor = problem.total_objective_factor();
  check(problem, weir_set_option_string(problem.handle, "maximize", factor < 0 ? "yes" : "no"));
  const double* given =
      problem.user_scaling && !problem.user_factors.empty() ? problem.user_factors.data() : nullptr;
  check(problem, weir_set_scaling(problem.handle, std::abs(factor) == 1 ? 0 : std::abs(factor),
                                  given, given == nullptr ? nullptr : given + problem.n));
}

void send_linear_rows(IpoptProblemInfo& problem) {
  problem.linear.resize(problem.m);
  for (int i = 0; i < problem.m; ++i) {
    const bool equality = problem.lower[problem.n + i] == problem.upper[problem.n + i];
    problem.linear[i] =
        (equality ? problem.linear_equalities : problem.linear_inequalities) ? 1 : 0;
  }
  check(problem, weir_set_linear_constraints(problem.handle, problem.linear.data()));
}

// A row that is not linear after all is the only fault of a problem that shows after evaluations.
bool has_found_nonlinear_row(const IpoptProblemInfo& problem, weir_status status) {
  double evaluations = 0;
  weir_get_value(problem.handle, "constraint_evaluations", &evaluations);
  return status == WEIR_INVALID_PROBLEM && evaluations > 1 &&
         (problem.linear_equalities || problem.linear_inequalities);
}

weir_status solve(IpoptProblemInfo& problem, double* x, void* user_data) {
  problem.diverged = false;
  weir::ipopt::Caller caller{problem, user_data};
  const weir_status status = weir_solve(problem.handle, x, &caller);
  if (!has_found_nonlinear_row(problem, status)) return status;
  problem.output.complain(weir_last_error(problem.handle));
  problem.output.complain("going on without jac_c_constant and jac_d_constant");
  weir_set_linear_constraints(problem.handle, nullptr);
  return weir_solve(problem.handle, x, &caller);
}

}  // namespace

ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number* g, Number* objective,
                                   Number* g_multipliers, Number* lower_multipliers,
                                   Number* upper_multipliers, UserDataPtr user_data) {
  if (problem == nullptr || problem->solving()) return Invalid_Problem_Definition;
  if (weir::ipopt::change(problem, prepare_options) == FALSE) return Invalid_Option;
  const auto send_problem = [&](IpoptProblemInfo& p) {
    send_bounds(p);
    send_linear_rows(p);
    send_scaling(p);
    if (p.warm_start)
      check(p, weir_set_multipliers(p.handle, g_multipliers, lower_multipliers, upper_multipliers));
  };
  if (weir::ipopt::change(problem, send_problem) == FALSE) return Invalid_Problem_Definition;

  weir_problem* handle = problem->handle;
  const weir_status status = solve(*problem, x, user_data);
  if (status < 0) {
    problem->output.complain(weir_last_error(handle));
  } else if (weir_get_multipliers(handle, g_multipliers, lower_multipliers, upper_multipliers) ==
             WEIR_OK) {
    if (g != nullptr) weir_get_constraints(handle, g);
    if (objective != nullptr) *objective = weir_get_objective(handle);
  }
  return translate(status, *problem);
}
