/* A large sparse problem: optimal control of the Van der Pol oscillator,
 *
 *     minimize    the integral over [0, 5] of p^2 + q^2 + u^2
 *     subject to  p' = q,   q' = (1 - p^2) q - p + u,   p(0) = 1,   q(0) = 0,   -0.3 <= u <= 1,
 *
 * discretized by Euler's method. Usage: control [variables]
 *
 * Step k has the variables p, q and u at 3k, 3k + 1 and 3k + 2, and the constraints 2k and 2k + 1.
 * The objective is summed without the step length, and the rows are difference quotients, so that
 * the residuals mean the same on every grid.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <weir.h>

enum { jacobian_per_step = 7, hessian_per_step = 4 };
static const double horizon = 5;

static int objective(int n, const double* x, int new_x, double* value, void* user_data) {
  (void)new_x, (void)user_data;
  *value = 0;
  for (int j = 0; j < n - 2; ++j) *value += x[j] * x[j];
  return 1;
}

static int gradient(int n, const double* x, int new_x, double* values, void* user_data) {
  (void)new_x, (void)user_data;
  for (int j = 0; j < n; ++j) values[j] = j < n - 2 ? 2 * x[j] : 0;
  return 1;
}

static int constraints(int n, const double* x, int new_x, int m, double* values, void* user_data) {
  const double rate = m / (2 * horizon);
  (void)n, (void)new_x, (void)user_data;
  for (int k = 0; k < m / 2; ++k, x += 3) {
    *values++ = rate * (x[3] - x[0]) - x[1];
    *values++ = rate * (x[4] - x[1]) - (1 - x[0] * x[0]) * x[1] + x[0] - x[2];
  }
  return 1;
}

static int jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
                    double* values, void* user_data) {
  static const int row_of[] = {0, 0, 0, 1, 1, 1, 1};
  static const int column_of[] = {0, 1, 3, 0, 1, 2, 4};
  const double rate = m / (2 * horizon);
  (void)n, (void)new_x, (void)user_data;
  for (int e = 0; values == NULL && e < nonzeros; ++e) {
    rows[e] = e / jacobian_per_step * 2 + row_of[e % jacobian_per_step];
    columns[e] = e / jacobian_per_step * 3 + column_of[e % jacobian_per_step];
  }
  for (int k = 0; values != NULL && k < m / 2; ++k, x += 3) {
    const double step[] = {-rate, -1, rate, 2 * x[0] * x[1] + 1, x[0] * x[0] - 1 - rate, -1, rate};
    for (int e = 0; e < jacobian_per_step; ++e) *values++ = step[e];
  }
  return 1;
}

static int hessian(int n, const double* x, int new_x, double factor, int m, const double* y,
                   int new_y, int nonzeros, int* rows, int* columns, double* values,
                   void* user_data) {
  static const int row_of[] = {0, 1, 1, 2};
  static const int column_of[] = {0, 0, 1, 2};
  (void)n, (void)new_x, (void)new_y, (void)user_data;
  for (int e = 0; values == NULL && e < nonzeros; ++e) {
    rows[e] = e / hessian_per_step * 3 + row_of[e % hessian_per_step];
    columns[e] = e / hessian_per_step * 3 + column_of[e % hessian_per_step];
  }
  for (int k = 0; values != NULL && k < m / 2; ++k, x += 3, y += 2) {
    const double step[] = {2 * factor + 2 * y[1] * x[1], 2 * y[1] * x[0], 2 * factor, 2 * factor};
    for (int e = 0; e < hessian_per_step; ++e) *values++ = step[e];
  }
  return 1;
}

static void report(const weir_problem* problem, int steps) {
  double iterations = 0, seconds = 0;
  struct rusage usage;
  weir_get_value(problem, "iterations", &iterations);
  weir_get_value(problem, "seconds", &seconds);
  getrusage(RUSAGE_SELF, &usage);
  printf("%s: cost %.4f with %d variables\n", weir_status_text(weir_get_status(problem)),
         weir_get_objective(problem) * horizon / steps, 3 * steps + 2);
  printf("%.0f iterations of %.3g s each; peak memory %ld MiB\n", iterations, seconds / iterations,
         usage.ru_maxrss / 1024);
}

/* How the last position moves with the first position, and then with the first velocity. The first
 * question factors a matrix, and the second only reuses it. `change` and `answer` have n entries.
 */
static void report_sensitivities(weir_problem* problem, int n, double* change, double* answer) {
  for (int j = 0; j < 2; ++j) {
    for (int k = 0; k < n; ++k) change[k] = k == j ? 1 : 0;
    const clock_t begun = clock();
    const weir_status status =
        weir_get_sensitivity(problem, change, NULL, answer, NULL, NULL, NULL, NULL);
    const double seconds = (double)(clock() - begun) / CLOCKS_PER_SEC;
    if (status == WEIR_OK || status == WEIR_ONE_SIDED)
      printf("d p(5) / d %c(0) = %.4f, in %.3g s\n", "pq"[j], answer[n - 2], seconds);
    if (status != WEIR_OK) printf("%s\n", weir_last_error(problem));
  }
}

int main(int argc, char** argv) {
  const long wanted = argc > 1 ? strtol(argv[1], NULL, 10) : 10000;
  if (wanted < 30 || wanted > 100000000) {
    fprintf(stderr, "usage: control [variables], from 30 to 100000000\n");
    return 2;
  }
  const int steps = (int)(wanted / 3), n = 3 * steps + 2, m = 2 * steps;
  double* x = calloc(3 * (size_t)n, sizeof *x);
  weir_problem* problem = weir_create(n, m);
  weir_status status = WEIR_OUT_OF_MEMORY;
  if (x != NULL && problem != NULL) {
    double *lower = x + n, *upper = lower + n;
    weir_set_constraint_bounds(problem, x, x); /* still all zeros */
    for (int j = 0; j < n; ++j) {
      lower[j] = j % 3 == 2 ? -0.3 : -INFINITY;
      upper[j] = j % 3 == 2 ? 1 : INFINITY;
    }
    lower[0] = upper[0] = 1;
    lower[1] = upper[1] = 0;
    for (int k = 0; k <= steps; ++k) x[3 * k] = 1 - (double)k / steps;
    weir_set_variable_bounds(problem, lower, upper);
    weir_set_objective(problem, objective, gradient);
    weir_set_constraints(problem, constraints, jacobian, jacobian_per_step * steps);
    weir_set_hessian(problem, hessian, hessian_per_step * steps);
    status = weir_solve(problem, x, NULL);
    report(problem, steps);
    if (status == WEIR_OK) report_sensitivities(problem, n, lower, upper);
  }
  if (status != WEIR_OK)
    fprintf(stderr, "%s: %s\n", weir_status_text(status), weir_last_error(problem));
  weir_free(problem);
  free(x);
  return status != WEIR_OK;
}
