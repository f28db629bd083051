// Stating the problem: bounds, callbacks, and what else the caller knows of it.
#include "handle.h"

using weir::concat;
using weir::Error;
using weir::Status;
using weir::capi::guarded_change;
using weir::capi::require;

namespace {

// A dense entry costs about 50 bytes in copies of its value and indices, so this is about 5 GB.
constexpr long most_dense_entries = 100'000'000;

static_assert(weir::dense_layout == WEIR_DENSE);

void check_nonzeros(const char* matrix, int nonzeros, long rows, long columns) {
  if (nonzeros < WEIR_DENSE) {
    throw Error(Status::invalid_argument,
                concat("the ", matrix, " has a negative number of nonzeros, ", nonzeros));
  }
  if (nonzeros == WEIR_DENSE && rows * columns > most_dense_entries) {
    throw Error(Status::too_large,
                concat("a dense ", matrix, " of ", rows, " by ", columns, " is past the limit of ",
                       most_dense_entries, " entries; give it as triplets"));
  }
}

}  // namespace

weir_status weir_set_variable_bounds(weir_problem* problem, const double* lower,
                                     const double* upper) {
  return guarded_change(problem, [&] {
    const weir::Host host;
    weir::Problem& p = problem->study.problem;
    p.set_bounds(0, p.n, lower, upper);
  });
}

weir_status weir_set_constraint_bounds(weir_problem* problem, const double* lower,
                                       const double* upper) {
  return guarded_change(problem, [&] {
    const weir::Host host;
    weir::Problem& p = problem->study.problem;
    p.set_bounds(p.n, p.m, lower, upper);
  });
}

weir_status weir_set_objective(weir_problem* problem, weir_objective_callback objective,
                               weir_gradient_callback gradient) {
  return guarded_change(problem, [&] {
    if (gradient != nullptr) require(objective, "the objective callback");
    weir::Problem& p = problem->study.problem;
    p.objective = objective;
    p.gradient = gradient;
    p.residuals = nullptr;
    p.residual_jacobian = nullptr;
    p.residual_count = 0;
    ++p.edits;
  });
}

weir_status weir_set_residuals(weir_problem* problem, int count,
                               weir_constraints_callback residuals, weir_jacobian_callback jacobian,
                               int nonzeros) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    require(residuals, "the residuals callback");
    if (count < 1 || count > most_dense_entries) {
      throw Error(count < 1 ? Status::invalid_argument : Status::too_large,
                  concat("a fit takes 1 to ", most_dense_entries, " residuals, not ", count));
    }
    if (jacobian == nullptr) nonzeros = WEIR_DENSE;
    check_nonzeros("residual Jacobian", nonzeros, count, p.n);
    p.objective = p.gradient = nullptr;
    p.residuals = residuals;
    p.residual_jacobian = jacobian;
    p.residual_count = count;
    p.residual_nonzeros = nonzeros;
    ++p.edits;
  });
}

weir_status weir_set_constraints(weir_problem* problem, weir_constraints_callback constraints,
                                 weir_jacobian_callback jacobian, int nonzeros) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    if (p.m > 0) require(constraints, "the constraints callback");
    if (jacobian == nullptr) nonzeros = WEIR_DENSE;
    check_nonzeros("Jacobian", nonzeros, p.m, p.n);
    p.constraints = constraints;
    p.jacobian = jacobian;
    p.jacobian_nonzeros = nonzeros;
    ++p.edits;
  });
}

weir_status weir_set_hessian(weir_problem* problem, weir_hessian_callback hessian, int nonzeros) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    if (hessian != nullptr) check_nonzeros("Hessian", nonzeros, p.n, p.n);
    p.hessian = hessian;
    p.hessian_nonzeros = hessian == nullptr ? 0 : nonzeros;
    ++p.edits;
  });
}

weir_status weir_set_iteration_callback(weir_problem* problem, weir_iteration_callback callback) {
  return guarded_change(problem, [&] {
    const auto forward = [](void* context, void* user_data) {
      auto* handle = static_cast<weir_problem*>(context);
      return handle->iteration_callback(handle, user_data);
    };
    problem->iteration_callback = callback;
    problem->study.iteration_sink = {callback == nullptr ? nullptr : +forward, problem};
  });
}

weir_status weir_set_log_callback(weir_problem* problem, weir_log_callback callback,
                                  void* log_data) {
  return guarded_change(problem, [&] { problem->study.log_sink = {callback, log_data}; });
}

weir_status weir_set_linear_constraints(weir_problem* problem, const int* linear) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    p.linear.resize(p.m);
    for (int i = 0; i < p.m; ++i) p.linear[i] = linear != nullptr && linear[i] != 0;
  });
}

weir_status weir_set_variable_name(weir_problem* problem, int index, const char* name) {
  return guarded_change(problem, [&] {
    require(name, "the variable's name");
    weir::Problem& p = problem->study.problem;
    p.set_name(0, p.n, index, name);
  });
}

weir_status weir_set_constraint_name(weir_problem* problem, int index, const char* name) {
  return guarded_change(problem, [&] {
    require(name, "the constraint's name");
    weir::Problem& p = problem->study.problem;
    p.set_name(p.n, p.m, index, name);
  });
}

weir_status weir_set_scaling(weir_problem* problem, double objective, const double* variables,
                             const double* constraints) {
  return guarded_change(problem, [&] {
    const weir::Host host;
    problem->study.problem.set_scaling(objective, variables, constraints);
  });
}

weir_status weir_set_multipliers(weir_problem* problem, const double* constraints,
                                 const double* lower, const double* upper) {
  return guarded_change(problem, [&] {
    const weir::Host host;
    problem->study.problem.set_multipliers(constraints, lower, upper);
  });
}
