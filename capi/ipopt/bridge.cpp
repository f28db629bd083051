// The C functions under the headers of Ipopt's C++ interface.
#include <algorithm>

#include "names.h"
#include "option_file.h"
#include "options.h"
#include "problem.h"
#include "weir_ipopt.h"

using weir::ipopt::change;

IpoptProblem weir_ipopt_create(int n, int m, int jacobian_nonzeros, int hessian_nonzeros,
                               int index_base, weir_ipopt_objective objective,
                               weir_ipopt_objective gradient, weir_ipopt_constraints constraints,
                               weir_ipopt_jacobian jacobian, weir_ipopt_hessian hessian,
                               weir_ipopt_intermediate intermediate) try {
  const std::vector<double> zeros(std::max({n, m, 0}));
  IpoptProblem problem = CreateIpoptProblem(
      n, zeros.data(), zeros.data(), m, zeros.data(), zeros.data(), jacobian_nonzeros,
      hessian_nonzeros, index_base, objective, constraints, gradient, jacobian, hessian);
  SetIntermediateCallback(problem, intermediate);
  if (problem != nullptr) problem->option_file.clear();
  return problem;
} catch (const std::bad_alloc&) {
  return nullptr;
}

void weir_ipopt_free(IpoptProblem problem) { FreeIpoptProblem(problem); }

int weir_ipopt_set_option(IpoptProblem problem, const char* name, const char* value) {
  return AddIpoptStrOption(problem, name, value);
}

int weir_ipopt_set_log_callback(IpoptProblem problem, int level, weir_ipopt_log log,
                                void* log_data) {
  return change(problem, [&](IpoptProblemInfo& p) {
    p.output.level = level;
    p.output.console = log;
    p.output.console_data = log_data;
  });
}

int weir_ipopt_set_bounds(IpoptProblem problem, const double* lower, const double* upper) {
  return change(problem, [&](IpoptProblemInfo& p) {
    std::copy_n(lower, p.lower.size(), p.lower.begin());
    std::copy_n(upper, p.upper.size(), p.upper.begin());
  });
}

int weir_ipopt_set_linear_constraints(IpoptProblem problem, const int* linear) {
  return change(problem, [&](IpoptProblemInfo& p) {
    p.declared_linear.assign(linear, linear + (linear == nullptr ? 0 : p.m));
  });
}

int weir_ipopt_set_scaling(IpoptProblem problem, double objective, const double* variables,
                           const double* constraints) {
  return SetIpoptProblemScaling(problem, objective, variables, constraints);
}

int weir_ipopt_solve(IpoptProblem problem, double* x, double* g, double* objective,
                     double* g_multipliers, double* lower_multipliers, double* upper_multipliers,
                     void* user_data) {
  return IpoptSolve(problem, x, g, objective, g_multipliers, lower_multipliers, upper_multipliers,
                    user_data);
}

void weir_ipopt_stop(IpoptProblem problem) {
  if (problem != nullptr) weir_stop(problem->handle);
}

double weir_ipopt_get_value(IpoptProblem problem, const char* name) {
  return problem == nullptr ? 0 : problem->value(name);
}

int weir_ipopt_get_iterate(IpoptProblem problem, int scaled, int n, double* x,
                           double* lower_multipliers, double* upper_multipliers, int m, double* g,
                           double* g_multipliers) {
  return GetIpoptCurrentIterate(problem, scaled, n, x, lower_multipliers, upper_multipliers, m, g,
                                g_multipliers);
}

int weir_ipopt_get_violations(IpoptProblem problem, int scaled, int n, double* lower_violation,
                              double* upper_violation, double* lower_products,
                              double* upper_products, double* lagrangian_gradient, int m,
                              double* g_violation, double* g_products) {
  return GetIpoptCurrentViolations(problem, scaled, n, lower_violation, upper_violation,
                                   lower_products, upper_products, lagrangian_gradient, m,
                                   g_violation, g_products);
}

int weir_ipopt_list_options(weir_ipopt_setting visit, void* data) try {
  for (const std::string& name : weir::ipopt::option_names()) visit(name.c_str(), nullptr, data);
  return TRUE;
} catch (const std::bad_alloc&) {
  return FALSE;
}

const char* weir_ipopt_option_info(const char* name, const char* field) try {
  return name == nullptr || field == nullptr ? nullptr : weir::ipopt::option_info(name, field);
} catch (const std::bad_alloc&) {
  return nullptr;
}

int weir_ipopt_check_option(const char* name, const char* value, weir_ipopt_log log,
                            void* log_data) {
  IpoptProblemInfo scratch;
  scratch.handle = weir_create(0, 0);
  scratch.output.console = log;
  scratch.output.console_data = log_data;
  const int accepted = scratch.handle != nullptr ? AddIpoptStrOption(&scratch, name, value) : FALSE;
  weir_free(scratch.handle);
  return accepted;
}

int weir_ipopt_read_options(const char* bytes, size_t size, weir_ipopt_setting visit,
                            weir_ipopt_log log, void* data) {
  IpoptProblemInfo scratch;
  scratch.output.console = log;
  scratch.output.console_data = data;
  return change(&scratch, [&](IpoptProblemInfo& p) {
    weir::ipopt::parse_options({bytes, size}, "the options", p.output,
                               [&](const std::string& name, const std::string& value) {
                                 if (visit(name.c_str(), value.c_str(), data) == 0)
                                   throw weir::ipopt::Refusal{"this setting is refused"};
                               });
  });
}
