/* The routes through weir.h and through the drop-in. With Bool as int, one set of callbacks serves
 * both: the two interfaces then differ only in const. */
#define WEIR_IPOPT_BOOL int
#include <IpStdCInterface.h>
#include <stddef.h>
#include <weir.h>

#include "routes.h"

static const double x_lower[] = {1, 1, 1, 1};
static const double x_upper[] = {5, 5, 5, 5};
static const double g_lower[] = {25, 40};
static const double g_upper[] = {1e20, 40};

static int objective(int n, const double* x, int new_x, double* value, void* trace) {
  (void)n, (void)new_x;
  hs071_objective(x, value, trace);
  return 1;
}

static int gradient(int n, const double* x, int new_x, double* values, void* trace) {
  (void)n, (void)new_x, (void)trace;
  hs071_gradient(x, values);
  return 1;
}

static int constraints(int n, const double* x, int new_x, int m, double* values, void* trace) {
  (void)n, (void)new_x, (void)m, (void)trace;
  hs071_constraints(x, values);
  return 1;
}

static int jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
                    double* values, void* trace) {
  (void)new_x, (void)m, (void)trace;
  if (values != NULL) hs071_jacobian(x, values);
  for (int k = 0; values == NULL && k < nonzeros; ++k) rows[k] = k / n, columns[k] = k % n;
  return 1;
}

static int hessian(int n, const double* x, int new_x, double factor, int m, const double* y,
                   int new_y, int nonzeros, int* rows, int* columns, double* values, void* trace) {
  (void)new_x, (void)m, (void)new_y, (void)nonzeros, (void)trace;
  if (values != NULL) hs071_hessian(x, factor, y, values);
  for (int i = 0, k = 0; values == NULL && i < n; ++i) {
    for (int j = 0; j <= i; ++j, ++k) rows[k] = i, columns[k] = j;
  }
  return 1;
}

int through_header(struct Trace* trace) {
  double x[] = {1, 5, 5, 1};
  weir_problem* problem = weir_create(4, 2);
  const int failed = weir_set_variable_bounds(problem, x_lower, x_upper) ||
                     weir_set_constraint_bounds(problem, g_lower, g_upper) ||
                     weir_set_objective(problem, objective, gradient) ||
                     weir_set_constraints(problem, constraints, jacobian, 8) ||
                     weir_set_hessian(problem, hessian, 10) || weir_solve(problem, x, trace);
  weir_free(problem);
  return failed;
}

int through_drop_in(struct Trace* trace) {
  double x[] = {1, 5, 5, 1};
  IpoptProblem problem =
      CreateIpoptProblem(4, x_lower, x_upper, 2, g_lower, g_upper, 8, 10, 0, (Eval_F_CB)objective,
                         (Eval_G_CB)constraints, (Eval_Grad_F_CB)gradient, (Eval_Jac_G_CB)jacobian,
                         (Eval_H_CB)hessian);
  const int failed = !AddIpoptIntOption(problem, "print_level", 0) ||
                     IpoptSolve(problem, x, NULL, NULL, NULL, NULL, NULL, trace) != Solve_Succeeded;
  FreeIpoptProblem(problem);
  return failed;
}
