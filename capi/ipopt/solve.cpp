// Solving, and Weir's outcomes as Ipopt's.
#include <algorithm>
#include <cmath>

#include "callbacks.h"
#include "option_file.h"

namespace {

ApplicationReturnStatus translate(weir_status status, const IpoptProblemInfo& problem) {
  if (problem.pattern_failure) return *problem.pattern_failure;
  if (status >= 0 && status != WEIR_STOPPED && problem.hessian_has_failed &&
      !problem.hessian_has_succeeded)
    return Invalid_Number_Detected;
  switch (status) {
    case WEIR_OK:
      return Solve_Succeeded;
    case WEIR_ACCEPTABLE:
    case WEIR_NOISE_LIMITED:
      return Solved_To_Acceptable_Level;
    case WEIR_INFEASIBLE:
      return Infeasible_Problem_Detected;
    case WEIR_UNBOUNDED:
      return Diverging_Iterates;
    case WEIR_ITERATION_LIMIT:
    case WEIR_EVALUATION_LIMIT:
      return Maximum_Iterations_Exceeded;
    case WEIR_TIME_LIMIT:
      return problem.has_reached_wall_time() ? Maximum_WallTime_Exceeded : Maximum_CpuTime_Exceeded;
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

// Errors show even at print level 0: the file's author may not know that the program has set that.
bool read_options(IpoptProblemInfo& problem) {
  try {
    weir::ipopt::read_option_file(problem);
    return true;
  } catch (const weir::ipopt::Refusal& refusal) {
    problem.output.complain_at_any_level(refusal.cause.c_str());
  } catch (const std::bad_alloc&) {
    problem.output.complain_at_any_level("out of memory");
  }
  return false;
}

void prepare_output(IpoptProblemInfo& problem) {
  problem.begin_output();
  const auto write = [](const char* line, void* target) {
    static_cast<weir::ipopt::Output*>(target)->write(line);
  };
  problem.check(weir_set_log_callback(problem.handle, write, &problem.output));
  problem.check(
      weir_set_option_int(problem.handle, "print_level", problem.output.wants_log() ? 1 : 0));
}

void send_scaling(const IpoptProblemInfo& problem) {
  const double factor = problem.total_objective_factor();
  problem.check(weir_set_option_string(problem.handle, "maximize", factor < 0 ? "yes" : "no"));
  const double* given =
      problem.user_scaling && !problem.user_factors.empty() ? problem.user_factors.data() : nullptr;
  // An objective factor of 0 leaves the scaling of the objective to Weir.
  problem.check(weir_set_scaling(problem.handle, std::abs(factor) == 1 ? 0 : std::abs(factor),
                                 given, given == nullptr ? nullptr : given + problem.n));
}

void send_linear_rows(IpoptProblemInfo& problem) {
  problem.linear.resize(problem.m);
  for (int i = 0; i < problem.m; ++i) {
    const bool equality = problem.lower[problem.n + i] == problem.upper[problem.n + i];
    const bool by_option = equality ? problem.linear_equalities : problem.linear_inequalities;
    const bool declared = !problem.declared_linear.empty() && problem.declared_linear[i] != 0;
    problem.linear[i] = by_option || declared ? 1 : 0;
  }
  problem.check(weir_set_linear_constraints(problem.handle, problem.linear.data()));
}

// Whether a row that was declared linear proved nonlinear. No other cause of WEIR_INVALID_PROBLEM
// arises after the constraints have been evaluated more than once.
bool has_found_nonlinear_row(const IpoptProblemInfo& problem, weir_status status) {
  return status == WEIR_INVALID_PROBLEM && problem.constraint_calls > 1 &&
         std::ranges::count(problem.linear, 1) > 0;
}

weir_status solve(IpoptProblemInfo& problem, double* x, void* user_data) {
  problem.diverged = problem.hessian_has_failed = problem.hessian_has_succeeded = false;
  problem.pattern_failure.reset();
  problem.constraint_calls = 0;
  weir::ipopt::Caller caller{problem, user_data};
  const weir_status status = weir_solve(problem.handle, x, &caller);
  if (!has_found_nonlinear_row(problem, status)) return status;
  problem.output.complain(weir_last_error(problem.handle));
  problem.output.complain(problem.declared_linear.empty()
                              ? "going on without jac_c_constant and jac_d_constant"
                              : "going on as if no row were linear");
  weir_set_linear_constraints(problem.handle, nullptr);
  return weir_solve(problem.handle, x, &caller);
}

}  // namespace

ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number* g, Number* objective,
                                   Number* g_multipliers, Number* lower_multipliers,
                                   Number* upper_multipliers, UserDataPtr user_data) {
  if (problem == nullptr || problem->solving()) return Invalid_Problem_Definition;
  if (!read_options(*problem) || weir::ipopt::change(problem, prepare_output) == FALSE)
    return Invalid_Option;
  const auto send_problem = [&](IpoptProblemInfo& p) {
    p.send_bounds(p.n, p.lower, p.upper);
    send_linear_rows(p);
    send_scaling(p);
    if (p.warm_start)
      p.check(weir_set_multipliers(p.handle, g_multipliers, lower_multipliers, upper_multipliers));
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
