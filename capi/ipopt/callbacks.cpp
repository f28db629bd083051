#include "callbacks.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::ipopt {
namespace {

// Ipopt's callback types take their inputs without const, though no callback writes to them.
double* unqualified(const double* input) { return const_cast<double*>(input); }

int objective(int n, const double* x, int new_x, double* value, void* caller) {
  const auto& [problem, user_data] = *static_cast<Caller*>(caller);
  return low_byte(problem.objective(n, unqualified(x), new_x, value, user_data));
}

int gradient(int n, const double* x, int new_x, double* values, void* caller) {
  const auto& [problem, user_data] = *static_cast<Caller*>(caller);
  return low_byte(problem.gradient(n, unqualified(x), new_x, values, user_data));
}

int constraints(int n, const double* x, int new_x, int m, double* values, void* caller) {
  const auto& [problem, user_data] = *static_cast<Caller*>(caller);
  ++problem.constraint_calls;
  return low_byte(problem.constraints(n, unqualified(x), new_x, m, values, user_data));
}

int jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
             double* values, void* caller) {
  const auto& [problem, user_data] = *static_cast<Caller*>(caller);
  const int done = low_byte(
      problem.jacobian(n, unqualified(x), new_x, m, nonzeros, rows, columns, values, user_data));
  if (values == nullptr && done == 0) problem.pattern_failure = Unrecoverable_Exception;
  return done;
}

// Ipopt sums a pattern that lists both triangles, where Weir refuses it. Folded into the lower
// triangle, the two halves are repeated entries, which Weir sums.
int hessian(int n, const double* x, int new_x, double objective_factor, int m,
            const double* multipliers, int new_multipliers, int nonzeros, int* rows, int* columns,
            double* values, void* caller) {
  const auto& [problem, user_data] = *static_cast<Caller*>(caller);
  const int done = low_byte(problem.hessian(n, unqualified(x), new_x, objective_factor, m,
                                            unqualified(multipliers), new_multipliers, nonzeros,
                                            rows, columns, values, user_data));
  if (values != nullptr) {
    (done != 0 ? problem.hessian_has_succeeded : problem.hessian_has_failed) = true;
    return done;
  }
  if (done == 0) problem.pattern_failure = Invalid_Option;
  for (int k = 0; k < nonzeros; ++k) {
    if (rows[k] < columns[k]) std::swap(rows[k], columns[k]);
  }
  return done;
}

int call_intermediate(const IpoptProblemInfo& problem, UserDataPtr user_data) {
  const auto value = [&](const char* name) { return problem.value(name); };
  const double step_size = value("step_size");
  return low_byte(problem.intermediate(
      RegularMode, static_cast<int>(value("iterations")), weir_get_objective(problem.handle),
      value("feasibility"), value("stationarity"), value("complementarity"), value("step_norm"),
      value("regularization"), step_size, step_size, static_cast<int>(value("trials")), user_data));
}

// Stops at the first iterate beyond diverging_iterates_tol, as Ipopt does; Weir alone would go on
// until it has evidence of unboundedness. Only the solve from the caller's start is stopped so.
int iteration(weir_problem* handle, void* caller) {
  const auto& [problem, user_data] = *static_cast<Caller*>(caller);
  if (problem.intermediate != nullptr && call_intermediate(problem, user_data) == 0) return 0;
  weir_get_variables(handle, problem.iterate.data());
  const double limit = problem.diverging_iterates_tol;
  problem.diverged =
      std::ranges::any_of(problem.iterate, [limit](double x) { return std::abs(x) > limit; }) &&
      problem.value("starts") <= 1;
  return problem.diverged ? 0 : 1;
}

}  // namespace

bool connect_functions(const IpoptProblemInfo& problem, int jacobian_nonzeros,
                       int hessian_nonzeros) {
  const auto if_given = [](auto theirs, auto ours) { return theirs != nullptr ? ours : nullptr; };
  weir_problem* handle = problem.handle;
  return weir_set_objective(handle, if_given(problem.objective, objective),
                            if_given(problem.gradient, gradient)) == WEIR_OK &&
         weir_set_constraints(handle, if_given(problem.constraints, constraints),
                              if_given(problem.jacobian, jacobian), jacobian_nonzeros) == WEIR_OK &&
         weir_set_hessian(handle, if_given(problem.hessian, hessian), hessian_nonzeros) ==
             WEIR_OK &&
         weir_set_iteration_callback(handle, iteration) == WEIR_OK;
}

}  // namespace weir::ipopt

Bool SetIntermediateCallback(IpoptProblem problem, Intermediate_CB callback) {
  if (problem == nullptr || problem->solving()) return FALSE;
  problem->intermediate = callback;
  return TRUE;
}
