// Creating and freeing a problem.
#include "problem.h"

#include <cstdio>
#include <memory>

#include "callbacks.h"

namespace {

struct Bounds {
  const double* lower;
  const double* upper;

  bool cover(int count) const { return count == 0 || (lower != nullptr && upper != nullptr); }
};

void set_bounds(IpoptProblemInfo& problem, Bounds variables, Bounds constraints) {
  if (weir_set_variable_bounds(problem.handle, variables.lower, variables.upper) != WEIR_OK ||
      weir_set_constraint_bounds(problem.handle, constraints.lower, constraints.upper) != WEIR_OK) {
    problem.bounds_error = weir_last_error(problem.handle);
  }
}

}  // namespace

void IpoptProblemInfo::complain(const char* cause) const {
  if (!silent) std::fprintf(stderr, "Weir: %s\n", cause);
}

IpoptProblem CreateIpoptProblem(Index n, const Number* x_lower, const Number* x_upper, Index m,
                                const Number* g_lower, const Number* g_upper,
                                Index jacobian_nonzeros, Index hessian_nonzeros, Index index_base,
                                Eval_F_CB objective, Eval_G_CB constraints, Eval_Grad_F_CB gradient,
                                Eval_Jac_G_CB jacobian, Eval_H_CB hessian) try {
  const Bounds x_bounds{x_lower, x_upper};
  const Bounds g_bounds{g_lower, g_upper};
  if (!x_bounds.cover(n) || !g_bounds.cover(m) || jacobian_nonzeros < 0 || hessian_nonzeros < 0 ||
      (m == 0 && jacobian_nonzeros > 0) || gradient == nullptr || (m > 0 && jacobian == nullptr)) {
    return nullptr;
  }
  std::unique_ptr<IpoptProblemInfo, decltype(&FreeIpoptProblem)> problem(
      std::make_unique<IpoptProblemInfo>().release(), FreeIpoptProblem);
  problem->handle = weir_create(n, m);
  problem->objective = objective;
  problem->gradient = gradient;
  problem->constraints = constraints;
  problem->jacobian = jacobian;
  problem->hessian = hessian;
  if (weir_set_option_int(problem->handle, "index_base", index_base) != WEIR_OK ||
      !weir::ipopt::connect_functions(*problem, jacobian_nonzeros, hessian_nonzeros)) {
    return nullptr;
  }
  set_bounds(*problem, x_bounds, g_bounds);
  return problem.release();
} catch (const std::bad_alloc&) {
  return nullptr;
}

void FreeIpoptProblem(IpoptProblem problem) {
  if (problem != nullptr && weir_free(problem->handle) == WEIR_OK) {
    std::default_delete<IpoptProblemInfo>()(problem);
  }
}
