// A caller of the Ipopt drop-in, whose Bool is int.
#pragma once

#define WEIR_IPOPT_BOOL int
#include "IpStdCInterface.h"

#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {

// What a function that returns bool may leave in a register, for false and for true.
inline Bool with_junk(bool flag) { return 0x5a00 | (flag ? 1 : 0); }

// Gives a callback of weir.h the argument types of Ipopt's.
template <auto callback>
constexpr auto adapted = [](auto... arguments) { return with_junk(callback(arguments...) != 0); };

struct Arguments {
  int n = 0;
  const double* x_lower = nullptr;
  const double* x_upper = nullptr;
  int m = 0;
  const double* g_lower = nullptr;
  const double* g_upper = nullptr;
  int jacobian_nonzeros = 0;
  int hessian_nonzeros = 0;
  int base = 0;
  Eval_F_CB objective = adapted<Functions::objective>;
  Eval_G_CB constraints = adapted<Functions::constraints>;
  Eval_Grad_F_CB gradient = adapted<Functions::gradient>;
  Eval_Jac_G_CB jacobian = adapted<Functions::jacobian>;
  Eval_H_CB hessian = adapted<Functions::hessian>;

  IpoptProblem create() const {
    return CreateIpoptProblem(n, x_lower, x_upper, m, g_lower, g_upper, jacobian_nonzeros,
                              hessian_nonzeros, base, objective, constraints, gradient, jacobian,
                              hessian);
  }
};

struct IpoptClient : Functions {
  explicit IpoptClient(Problem formulas, const Layout& chosen = {})
      : Functions(std::move(formulas), chosen), answer(problem) {
    for (int j = 0; j < problem.n(); ++j) {
      lower.push_back(std::max(problem.lower_bound(j), -2e19));
      upper.push_back(std::min(problem.upper_bound(j), 2e19));
    }
    for (const Row& row : problem.rows) {
      lower.push_back(row.lower);
      upper.push_back(row.upper);
    }
    const int n = problem.n();
    arguments = {n,
                 lower.data(),
                 upper.data(),
                 problem.m(),
                 lower.data() + n,
                 upper.data() + n,
                 static_cast<int>(jacobian_pattern.size()),
                 static_cast<int>(hessian_pattern.size()),
                 layout.base};
    if (!layout.hessian) arguments.hessian = nullptr;
    handle = arguments.create();
  }
  ~IpoptClient() { FreeIpoptProblem(handle); }

  ApplicationReturnStatus solve() {
    Answer& a = answer = Answer(problem);
    return IpoptSolve(handle, a.x.data(), a.g.data(), &a.objective, a.y.data(), a.z_lower.data(),
                      a.z_upper.data(), static_cast<Functions*>(this));
  }

  Numbers lower;
  Numbers upper;
  Arguments arguments;
  IpoptProblem handle;
  Answer answer;
};

}  // namespace weir::test
