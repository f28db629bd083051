// Stating the problem: bounds, callbacks, and what else the caller knows of it.
#include "handle.h"

using weir::concat;
using weir::Error;
using weir::Quantity;
using weir::Status;
using weir::capi::guarded_change;
using weir::capi::require;

namespace {

static_assert(weir::dense_layout == WEIR_DENSE);

static_assert(flag_of(Quantity::objective) == WEIR_OBJECTIVE &&
              flag_of(Quantity::constraints) == WEIR_CONSTRAINTS &&
              flag_of(Quantity::gradient) == WEIR_GRADIENT &&
              flag_of(Quantity::jacobian) == WEIR_JACOBIAN &&
              flag_of(Quantity::hessian) == WEIR_HESSIAN);

void check_nonzeros(const weir::Problem& problem, const char* matrix, int nonzeros, long rows) {
  if (nonzeros < WEIR_DENSE) {
    throw Error(Status::invalid_argument,
                concat("the ", matrix, " has a negative number of nonzeros, ", nonzeros));
  }
  if (nonzeros == WEIR_DENSE) problem.check_dense_size(matrix, rows);
}

void check_residual_count(int count, int least) {
  if (count >= least && count <= weir::most_dense_entries) return;
  throw Error(count < least ? Status::invalid_argument : Status::too_large,
              concat("a fit takes 1 to ", weir::most_dense_entries, " residuals, not ", count));
}

// The quantities with these flags now come from their callbacks, and so does this matrix's pattern.
void leave_routine(weir::Problem& problem, int flags, Quantity matrix, int nonzeros) {
  problem.routine_flags &= ~flags;
  problem.nonzeros[matrix] = nonzeros;
  problem.stated_patterns[matrix].reset();
  ++problem.edits;
}

bool has_callback(const weir::Problem& problem, Quantity matrix) {
  return matrix == Quantity::hessian    ? problem.hessian != nullptr
         : matrix == Quantity::jacobian ? problem.jacobian != nullptr
                                        : problem.residual_jacobian != nullptr;
}

void check_flags(const weir::Problem& problem, int gives, int residuals) {
  const auto refuse = [](const char* cause) { throw Error(Status::invalid_argument, cause); };
  if (gives <= 0 || gives > weir::all_flags)
    refuse("the quantities must be a sum of flags, such as WEIR_OBJECTIVE + WEIR_GRADIENT");
  check_residual_count(residuals, 0);
  if ((gives & WEIR_OBJECTIVE) == 0 && (residuals > 0 || (gives & WEIR_GRADIENT) != 0))
    refuse("a routine that gives residuals or the gradient must give WEIR_OBJECTIVE");
  if ((gives & WEIR_CONSTRAINTS) == 0 && (gives & WEIR_JACOBIAN) != 0 && problem.m > 0)
    refuse("a routine that gives the Jacobian must give WEIR_CONSTRAINTS");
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
    leave_routine(p, WEIR_OBJECTIVE | WEIR_GRADIENT, Quantity::gradient, WEIR_DENSE);
  });
}

weir_status weir_set_residuals(weir_problem* problem, int count,
                               weir_constraints_callback residuals, weir_jacobian_callback jacobian,
                               int nonzeros) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    require(residuals, "the residuals callback");
    check_residual_count(count, 1);
    if (jacobian == nullptr) nonzeros = WEIR_DENSE;
    check_nonzeros(p, "residual Jacobian", nonzeros, count);
    p.objective = p.gradient = nullptr;
    p.residuals = residuals;
    p.residual_jacobian = jacobian;
    p.residual_count = count;
    leave_routine(p, WEIR_OBJECTIVE | WEIR_GRADIENT, Quantity::gradient, nonzeros);
  });
}

weir_status weir_set_constraints(weir_problem* problem, weir_constraints_callback constraints,
                                 weir_jacobian_callback jacobian, int nonzeros) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    if (p.m > 0) require(constraints, "the constraints callback");
    if (jacobian == nullptr) nonzeros = WEIR_DENSE;
    check_nonzeros(p, "Jacobian", nonzeros, p.m);
    p.constraints = constraints;
    p.jacobian = jacobian;
    leave_routine(p, WEIR_CONSTRAINTS | WEIR_JACOBIAN, Quantity::jacobian, nonzeros);
  });
}

weir_status weir_set_hessian(weir_problem* problem, weir_hessian_callback hessian, int nonzeros) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    if (hessian != nullptr) check_nonzeros(p, "Hessian", nonzeros, p.n);
    p.hessian = hessian;
    leave_routine(p, WEIR_HESSIAN, Quantity::hessian, hessian == nullptr ? WEIR_DENSE : nonzeros);
  });
}

weir_status weir_set_functions(weir_problem* problem, int gives, int residuals,
                               weir_functions_callback routine) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    check_flags(p, gives, residuals);
    const auto drop_callback = [&](Quantity matrix, auto& callback) {
      if (std::exchange(callback, nullptr) != nullptr) p.nonzeros[matrix] = WEIR_DENSE;
    };
    if ((gives & WEIR_OBJECTIVE) != 0 || p.is_in_routine(Quantity::objective)) {
      if ((gives & WEIR_GRADIENT) != 0 || (gives & WEIR_OBJECTIVE) == 0 ||
          residuals != p.residual_count) {
        p.gradient = nullptr;
        drop_callback(Quantity::gradient, p.residual_jacobian);
      }
      p.objective = nullptr;
      p.residuals = nullptr;
      p.residual_count = residuals;
    }
    if ((gives & WEIR_CONSTRAINTS) != 0) p.constraints = nullptr;
    if ((gives & WEIR_JACOBIAN) != 0) drop_callback(Quantity::jacobian, p.jacobian);
    if ((gives & WEIR_HESSIAN) != 0) drop_callback(Quantity::hessian, p.hessian);
    p.routine = routine;
    p.routine_flags = gives;
    ++p.edits;
  });
}

weir_status weir_set_pattern(weir_problem* problem, int matrix, int nonzeros, const int* rows,
                             const int* columns) {
  return guarded_change(problem, [&] {
    weir::Problem& p = problem->study.problem;
    if (matrix != WEIR_GRADIENT && matrix != WEIR_JACOBIAN && matrix != WEIR_HESSIAN)
      throw Error(Status::invalid_argument,
                  "the matrix must be WEIR_JACOBIAN, WEIR_HESSIAN or, for a fit, WEIR_GRADIENT");
    const Quantity quantity = *std::ranges::find(weir::all_quantities, matrix, weir::flag_of);
    if (has_callback(p, quantity))
      throw Error(Status::invalid_argument, "that matrix has a callback, which gives its pattern");
    std::optional<weir::Triplets> pattern;
    if (nonzeros != WEIR_DENSE) {
      check_nonzeros(p, "pattern", nonzeros, 0);
      if (nonzeros > 0) require(rows, "rows");
      if (nonzeros > 0) require(columns, "columns");
      pattern = {{rows, rows + nonzeros}, {columns, columns + nonzeros}};
    }
    p.stated_patterns[quantity] = std::move(pattern);
    p.nonzeros[quantity] = nonzeros;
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
