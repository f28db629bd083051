// Solving, and Weir's outcomes as Ipopt's.
#include "callbacks.h"

namespace {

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
      return Maximum_Iterations_Exceeded;
    case WEIR_TIME_LIMIT:
      return time_limit_reached(problem);
    case WEIR_STOPPED:
      return User_Requested_Stop;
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

}  // namespace

ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number* g, Number* objective,
                                   Number* g_multipliers, Number* lower_multipliers,
                                   Number* upper_multipliers, UserDataPtr user_data) {
  if (problem == nullptr) return Invalid_Problem_Definition;
  if (!problem->bounds_error.empty()) {
    problem->complain(problem->bounds_error.c_str());
    return Invalid_Problem_Definition;
  }
  weir_problem* handle = problem->handle;
  weir::ipopt::Caller caller{*problem, user_data};
  const weir_status status = weir_solve(handle, x, &caller);
  if (status < 0) {
    problem->complain(weir_last_error(handle));
  } else if (weir_get_multipliers(handle, g_multipliers, lower_multipliers, upper_multipliers) ==
             WEIR_OK) {
    if (g != nullptr) weir_get_constraints(handle, g);
    if (objective != nullptr) *objective = weir_get_objective(handle);
  }
  return translate(status, *problem);
}
