// The same TNLP solved through weir.h, to hold the C++ interface against.
#pragma once

#include <vector>

#include "hs071_tnlp.h"
#include "weir.h"

namespace weir::test {

using Iterate = std::array<double, 4>;

// Appends each iterate to `path`, unless that is null.
inline weir_status solve_natively(Hs071& problem, std::vector<Iterate>* path) {
  struct Caller {
    Hs071& problem;
    std::vector<Iterate>* path;

    static Hs071& of(void* data) { return static_cast<Caller*>(data)->problem; }
  } caller{problem, path};
  Iterate lower{};
  Iterate upper{};
  std::array<double, 2> g_lower{};
  std::array<double, 2> g_upper{};
  problem.get_bounds_info(4, lower.data(), upper.data(), 2, g_lower.data(), g_upper.data());
  weir_problem* handle = weir_create(4, 2);
  weir_set_variable_bounds(handle, lower.data(), upper.data());
  weir_set_constraint_bounds(handle, g_lower.data(), g_upper.data());
  weir_set_objective(
      handle,
      [](int n, const double* x, int, double* f, void* data) -> int {
        return Caller::of(data).eval_f(n, x, true, *f);
      },
      [](int n, const double* x, int, double* g, void* data) -> int {
        return Caller::of(data).eval_grad_f(n, x, true, g);
      });
  weir_set_constraints(
      handle,
      [](int n, const double* x, int, int m, double* g, void* data) -> int {
        return Caller::of(data).eval_g(n, x, true, m, g);
      },
      [](int n, const double* x, int, int m, int count, int* rows, int* columns, double* values,
         void* data) -> int {
        return Caller::of(data).eval_jac_g(n, x, true, m, count, rows, columns, values);
      },
      8);
  weir_set_hessian(
      handle,
      [](int n, const double* x, int, double factor, int m, const double* y, int, int count,
         int* rows, int* columns, double* values, void* data) -> int {
        return Caller::of(data).eval_h(n, x, true, factor, m, y, true, count, rows, columns,
                                       values);
      },
      10);
  if (path != nullptr) {
    weir_set_iteration_callback(handle, [](weir_problem* self, void* data) -> int {
      return weir_get_variables(self, static_cast<Caller*>(data)->path->emplace_back().data()) ==
             WEIR_OK;
    });
  }
  problem.x = {1, 5, 5, 1};
  const weir_status status = weir_solve(handle, problem.x.data(), &caller);
  weir_free(handle);
  return status;
}

}  // namespace weir::test
