/* Fits demand * (1 - exp(-rate * day)) to measurements of biochemical oxygen demand. It shows
 * residuals, user data, an iteration callback and standard errors.
 *
 * The data are BoxBOD of NIST's Statistical Reference Datasets (Box, Hunter and Hunter, 1978). */
#include <math.h>
#include <stdio.h>
#include <weir.h>

enum { demand, rate, parameter_count };

struct measurements {
  const double* days;
  const double* levels;
};

static int residuals(int n, const double* x, int new_x, int count, double* values,
                     void* user_data) {
  const struct measurements* data = user_data;
  (void)n, (void)new_x;
  for (int i = 0; i < count; ++i) {
    values[i] = x[demand] * (1 - exp(-x[rate] * data->days[i])) - data->levels[i];
  }
  return 1;
}

/* Dense, row by row. Without this callback, Weir would take finite differences. */
static int jacobian(int n, const double* x, int new_x, int count, int nonzeros, int* rows,
                    int* columns, double* values, void* user_data) {
  const struct measurements* data = user_data;
  (void)new_x, (void)nonzeros, (void)rows, (void)columns;
  for (int i = 0; i < count; ++i) {
    const double left = exp(-x[rate] * data->days[i]);
    values[i * n + demand] = 1 - left;
    values[i * n + rate] = x[demand] * data->days[i] * left;
  }
  return 1;
}

static int show_progress(weir_problem* problem, void* user_data) {
  double iterations = 0;
  (void)user_data;
  weir_get_value(problem, "iterations", &iterations);
  printf("iteration %2.0f: sum of squares %.3e\n", iterations, 2 * weir_get_objective(problem));
  return 1; /* 0 would end the solve, with the best point so far. */
}

int main(void) {
  const double days[] = {1, 2, 3, 5, 7, 10};
  const double levels[] = {109, 149, 149, 191, 213, 224};
  const int count = sizeof days / sizeof *days;
  struct measurements data = {days, levels};
  const double lower[parameter_count] = {0, 0};
  double x[parameter_count] = {100, 0.75};
  double errors[parameter_count];

  weir_problem* problem = weir_create(parameter_count, 0);
  const int failed = weir_set_variable_bounds(problem, lower, NULL) ||
                     weir_set_residuals(problem, count, residuals, jacobian, WEIR_DENSE) ||
                     weir_set_iteration_callback(problem, show_progress) ||
                     weir_solve(problem, x, &data) ||
                     weir_get_array(problem, "standard_errors", parameter_count, errors);
  if (failed) {
    fprintf(stderr, "curve_fit: %s\n", weir_last_error(problem));
  } else {
    printf("demand %.3f +- %.2f\n", x[demand], errors[demand]);
    printf("rate %.6f +- %.4f\n", x[rate], errors[rate]);
  }
  weir_free(problem);
  return failed;
}
