// The solver Uno behind the part of Ipopt's C interface that weir-bench uses. It is found at run
// time as libuno.so, so nothing of it is needed for the build. The option `preset` picks its
// method.
#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "IpStdCInterface.h"
#include "bench/judge.h"

struct IpoptProblemInfo {
  int n;
  int m;
  int jacobian_nonzeros;
  int hessian_nonzeros;
  int index_base;
  Eval_F_CB objective;
  Eval_G_CB constraints;
  Eval_Grad_F_CB gradient;
  Eval_Jac_G_CB jacobian;
  Eval_H_CB hessian;
  std::vector<double> x_lower, x_upper, g_lower, g_upper;
  std::string preset{};
  void* user_data = nullptr;
  std::vector<double> last_x{};
};

namespace {

// Values of Uno's C interface.
constexpr int uno_minimize = 1;
constexpr int uno_adds_multipliers = 1;
constexpr int uno_kkt_point = 1;
constexpr int uno_infeasible_point = 3;

// Loaded with this module, so that the loading is no part of a solve's time.
void* const uno = dlopen("libuno.so", RTLD_NOW);

template <typename Result = bool, typename... Arguments>
Result call(const char* name, Arguments... arguments) {
  return reinterpret_cast<Result (*)(Arguments...)>(dlsym(uno, name))(arguments...);
}

std::vector<double> bounds_of(const double* given, int count) {
  std::vector<double> bounds(given, given + count);
  for (double& bound : bounds) {
    if (!weir::bench::is_finite_bound(bound)) bound = std::copysign(HUGE_VAL, bound);
  }
  return bounds;
}

// Calls one of Ipopt's callbacks with a true new_x. Uno's own return 0 on success.
int evaluate(void* data, const double* x, auto callback) {
  auto& problem = *static_cast<IpoptProblemInfo*>(data);
  const bool is_new = !std::equal(x, x + problem.n, problem.last_x.begin(), problem.last_x.end());
  if (is_new) problem.last_x.assign(x, x + problem.n);
  return callback(problem, problem.last_x.data(), is_new) ? 0 : 1;
}

int objective_at(int n, const double* x, double* value, void* data) {
  return evaluate(data, x, [&](auto& p, double* at, bool is_new) {
    return p.objective(n, at, is_new, value, p.user_data);
  });
}

int gradient_at(int n, const double* x, double* values, void* data) {
  return evaluate(data, x, [&](auto& p, double* at, bool is_new) {
    return p.gradient(n, at, is_new, values, p.user_data);
  });
}

int constraints_at(int n, int m, const double* x, double* values, void* data) {
  return evaluate(data, x, [&](auto& p, double* at, bool is_new) {
    return p.constraints(n, at, is_new, m, values, p.user_data);
  });
}

int jacobian_at(int n, int nonzeros, const double* x, double* values, void* data) {
  return evaluate(data, x, [&](auto& p, double* at, bool is_new) {
    return p.jacobian(n, at, is_new, p.m, nonzeros, nullptr, nullptr, values, p.user_data);
  });
}

int hessian_at(int n, int m, int nonzeros, const double* x, double factor, const double* y,
               double* values, void* data) {
  return evaluate(data, x, [&](auto& p, double* at, bool is_new) {
    return p.hessian(n, at, is_new, factor, m, const_cast<double*>(y), true, nonzeros, nullptr,
                     nullptr, values, p.user_data);
  });
}

void* make_model(IpoptProblemInfo& p, const double* start) {
  void* model =
      call<void*>("uno_create_model", "NLP", p.n, p.x_lower.data(), p.x_upper.data(), p.index_base);
  call("uno_set_user_data", model, &p);
  call("uno_set_objective", model, uno_minimize, objective_at, gradient_at);
  std::vector<int> rows(std::max(p.jacobian_nonzeros, p.hessian_nonzeros));
  std::vector<int> columns(rows.size());
  if (p.m > 0) {
    p.jacobian(p.n, nullptr, false, p.m, p.jacobian_nonzeros, rows.data(), columns.data(), nullptr,
               p.user_data);
    call("uno_set_constraints", model, p.m, constraints_at, p.g_lower.data(), p.g_upper.data(),
         p.jacobian_nonzeros, rows.data(), columns.data(), jacobian_at);
  }
  p.hessian(p.n, nullptr, false, 1, p.m, nullptr, false, p.hessian_nonzeros, rows.data(),
            columns.data(), nullptr, p.user_data);
  for (int k = 0; k < p.hessian_nonzeros; ++k) {
    if (rows[k] < columns[k]) std::swap(rows[k], columns[k]);
  }
  call("uno_set_lagrangian_hessian", model, p.hessian_nonzeros, 'L', rows.data(), columns.data(),
       hessian_at);
  call("uno_set_lagrangian_sign_convention", model, uno_adds_multipliers);
  call("uno_set_initial_primal_iterate", model, start);
  return model;
}

}  // namespace

IpoptProblem CreateIpoptProblem(Index n, const Number* x_lower, const Number* x_upper, Index m,
                                const Number* g_lower, const Number* g_upper,
                                Index jacobian_nonzeros, Index hessian_nonzeros, Index index_base,
                                Eval_F_CB objective, Eval_G_CB constraints, Eval_Grad_F_CB gradient,
                                Eval_Jac_G_CB jacobian, Eval_H_CB hessian) {
  if (uno == nullptr) return nullptr;
  return std::make_unique<IpoptProblemInfo>(
             IpoptProblemInfo{n, m, jacobian_nonzeros, hessian_nonzeros, index_base, objective,
                              constraints, gradient, jacobian, hessian, bounds_of(x_lower, n),
                              bounds_of(x_upper, n), bounds_of(g_lower, m), bounds_of(g_upper, m)})
      .release();
}

void FreeIpoptProblem(IpoptProblem problem) { std::default_delete<IpoptProblemInfo>()(problem); }

Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value) {
  if (name != std::string("preset")) return false;
  problem->preset = value;
  return true;
}

Bool AddIpoptNumOption(IpoptProblem, const char*, Number) { return false; }
Bool AddIpoptIntOption(IpoptProblem, const char*, Int) { return false; }
Bool SetIntermediateCallback(IpoptProblem, Intermediate_CB) { return false; }

ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number*, Number* objective,
                                   Number* y, Number* z_lower, Number* z_upper,
                                   UserDataPtr user_data) {
  problem->user_data = user_data;
  void* model = make_model(*problem, x);
  void* solver = call<void*>("uno_create_solver");
  if (!problem->preset.empty()) call("uno_set_solver_preset", solver, problem->preset.c_str());
  call("uno_set_solver_string_option", solver, "logger", "SILENT");
  call<void>("uno_optimize", solver, model);

  const int status = call<int>("uno_get_solution_status", solver);
  *objective = call<double>("uno_get_solution_objective", solver);
  call<void>("uno_get_primal_solution", solver, x);
  call<void>("uno_get_constraint_dual_solution", solver, y);
  call<void>("uno_get_lower_bound_dual_solution", solver, z_lower);
  call<void>("uno_get_upper_bound_dual_solution", solver, z_upper);
  // Uno adds both bounds' multipliers to the gradient, where Ipopt subtracts the lower ones.
  for (int j = 0; j < problem->n; ++j) z_lower[j] = -z_lower[j];
  call<void>("uno_destroy_solver", solver);
  call<void>("uno_destroy_model", model);
  return status == uno_kkt_point          ? Solve_Succeeded
         : status == uno_infeasible_point ? Infeasible_Problem_Detected
                                          : Error_In_Step_Computation;
}
