// Reading results.
#include "handle.h"

using weir::capi::guarded;
using weir::capi::require;

namespace {

void store(weir::View stacked, int first, int count, double* target, const char* name) {
  if (count > 0) require(target, name);
  std::copy_n(stacked.begin() + first, count, target);
}

}  // namespace

weir_status weir_get_status(const weir_problem* problem) {
  return problem == nullptr ? WEIR_INVALID_ARGUMENT : problem->status;
}

double weir_get_objective(const weir_problem* problem) {
  double objective = std::numeric_limits<double>::quiet_NaN();
  guarded(problem, [&] { objective = problem->study.solution().objective; });
  return objective;
}

weir_status weir_get_variables(const weir_problem* problem, double* x) {
  return guarded(problem, [&] {
    store(problem->study.solution().values, 0, problem->study.problem.n, x, "x");
  });
}

weir_status weir_get_constraints(const weir_problem* problem, double* values) {
  return guarded(problem, [&] {
    const weir::Problem& p = problem->study.problem;
    store(problem->study.solution().values, p.n, p.m, values, "values");
  });
}

weir_status weir_get_multipliers(const weir_problem* problem, double* constraints, double* lower,
                                 double* upper) {
  return guarded(problem, [&] {
    const weir::Problem& p = problem->study.problem;
    const weir::Solution& solution = problem->study.solution();
    if (constraints != nullptr) store(solution.multipliers, p.n, p.m, constraints, "constraints");
    for (int j = 0; j < p.n; ++j) {
      const double net = solution.multipliers[j];
      // The net multiplier is z_U - z_L. Adding to 0, or subtracting from it, turns -0 into 0.
      const bool at_upper = std::signbit(net) == (solution.objective_scaling < 0);
      if (lower != nullptr) lower[j] = at_upper ? 0 : 0 - net;
      if (upper != nullptr) upper[j] = at_upper ? 0 + net : 0;
    }
  });
}

weir_status weir_get_conflict(const weir_problem* problem, double* variables, double* constraints) {
  return guarded(problem, [&] {
    const weir::Problem& p = problem->study.problem;
    const weir::Vector weights = problem->study.conflict();
    if (variables != nullptr) store(weights, 0, p.n, variables, "variables");
    if (constraints != nullptr) store(weights, p.n, p.m, constraints, "constraints");
  });
}

weir_status weir_get_value(const weir_problem* problem, const char* name, double* value) {
  return guarded(problem, [&] {
    require(name, "the result's name");
    require(value, "value");
    *value = problem->study.value(name);
  });
}

weir_status weir_get_array(const weir_problem* problem, const char* name, int length,
                           double* values) {
  return guarded(problem, [&] {
    require(name, "the result's name");
    const weir::View array = problem->study.array(name);
    if (length != weir::length(array)) {
      throw weir::Error(weir::Status::invalid_argument,
                        weir::concat("the result ", weir::Quoted{name}, " has length ",
                                     array.size(), ", not ", length));
    }
    store(array, 0, length, values, "values");
  });
}
