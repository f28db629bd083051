/* Problem 71 of Hock and Schittkowski, with sparse first and second derivatives:
 *
 *     minimize    x0 x3 (x0 + x1 + x2) + x2
 *     subject to  x0 x1 x2 x3 >= 25,   x0^2 + x1^2 + x2^2 + x3^2 = 40,   1 <= x <= 5
 */
#include <math.h>
#include <stdio.h>
#include <weir.h>

enum { variable_count = 4, constraint_count = 2, jacobian_nonzeros = 8, hessian_nonzeros = 10 };

static int objective(int n, const double* x, int new_x, double* value, void* user_data) {
  (void)n, (void)new_x, (void)user_data;
  *value = x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
  return 1;
}

static int gradient(int n, const double* x, int new_x, double* values, void* user_data) {
  (void)n, (void)new_x, (void)user_data;
  values[0] = x[3] * (2 * x[0] + x[1] + x[2]);
  values[1] = x[0] * x[3];
  values[2] = x[0] * x[3] + 1;
  values[3] = x[0] * (x[0] + x[1] + x[2]);
  return 1;
}

static int constraints(int n, const double* x, int new_x, int m, double* values, void* user_data) {
  (void)n, (void)new_x, (void)m, (void)user_data;
  values[0] = x[0] * x[1] * x[2] * x[3];
  values[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
  return 1;
}

static int jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
                    double* values, void* user_data) {
  (void)new_x, (void)m, (void)user_data;
  if (values == NULL) { /* The first call asks where the entries are. */
    for (int k = 0; k < nonzeros; ++k) {
      rows[k] = k / n;
      columns[k] = k % n;
    }
    return 1;
  }
  values[0] = x[1] * x[2] * x[3];
  values[1] = x[0] * x[2] * x[3];
  values[2] = x[0] * x[1] * x[3];
  values[3] = x[0] * x[1] * x[2];
  for (int j = 0; j < n; ++j) values[n + j] = 2 * x[j];
  return 1;
}

/* The lower triangle of the Hessian of factor * f + y[0] * g0 + y[1] * g1, row by row. */
static int hessian(int n, const double* x, int new_x, double factor, int m, const double* y,
                   int new_y, int nonzeros, int* rows, int* columns, double* values,
                   void* user_data) {
  (void)new_x, (void)m, (void)new_y, (void)nonzeros, (void)user_data;
  if (values == NULL) {
    for (int i = 0, k = 0; i < n; ++i) {
      for (int j = 0; j <= i; ++j, ++k) {
        rows[k] = i;
        columns[k] = j;
      }
    }
    return 1;
  }
  values[0] = factor * 2 * x[3] + y[1] * 2;
  values[1] = factor * x[3] + y[0] * x[2] * x[3];
  values[2] = y[1] * 2;
  values[3] = factor * x[3] + y[0] * x[1] * x[3];
  values[4] = y[0] * x[0] * x[3];
  values[5] = y[1] * 2;
  values[6] = factor * (2 * x[0] + x[1] + x[2]) + y[0] * x[1] * x[2];
  values[7] = factor * x[0] + y[0] * x[0] * x[2];
  values[8] = factor * x[0] + y[0] * x[0] * x[1];
  values[9] = y[1] * 2;
  return 1;
}

int main(void) {
  const double x_lower[] = {1, 1, 1, 1};
  const double x_upper[] = {5, 5, 5, 5};
  const double g_lower[] = {25, 40};
  const double g_upper[] = {INFINITY, 40};
  double x[] = {1, 5, 5, 1};

  /* Each call returns 0 on success, and refuses a NULL handle. */
  weir_problem* problem = weir_create(variable_count, constraint_count);
  const int failed = weir_set_variable_bounds(problem, x_lower, x_upper) ||
                     weir_set_constraint_bounds(problem, g_lower, g_upper) ||
                     weir_set_objective(problem, objective, gradient) ||
                     weir_set_constraints(problem, constraints, jacobian, jacobian_nonzeros) ||
                     weir_set_hessian(problem, hessian, hessian_nonzeros) ||
                     weir_set_option_int(problem, "print_level", 1) || weir_solve(problem, x, NULL);
  if (failed) {
    fprintf(stderr, "hs071: %s\n", weir_last_error(problem));
  } else {
    printf("\nf = %.5f at x = (%.5f, %.5f, %.5f, %.5f)\n", weir_get_objective(problem), x[0], x[1],
           x[2], x[3]);
  }
  weir_free(problem);
  return failed;
}
