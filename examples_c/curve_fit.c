/* Fits amount * 2^(-time / half_life) to measurements by least squares. It shows user data, bounds
 * that keep a formula defined, a solve without a Hessian, and an iteration callback. */
#include <math.h>
#include <stdio.h>
#include <weir.h>

enum { amount, half_life, parameter_count };

struct measurements {
  int count;
  const double* times;
  const double* levels;
};

static int squared_error(int n, const double* x, int new_x, double* sum, void* user_data) {
  const struct measurements* data = user_data;
  (void)n, (void)new_x;
  *sum = 0;
  for (int k = 0; k < data->count; ++k) {
    *sum += pow(x[amount] * exp2(-data->times[k] / x[half_life]) - data->levels[k], 2);
  }
  return 1;
}

static int error_gradient(int n, const double* x, int new_x, double* gradient, void* user_data) {
  const struct measurements* data = user_data;
  (void)n, (void)new_x;
  gradient[amount] = gradient[half_life] = 0;
  for (int k = 0; k < data->count; ++k) {
    const double halvings = data->times[k] / x[half_life];
    const double share = exp2(-halvings);
    const double error = x[amount] * share - data->levels[k];
    gradient[amount] += 2 * error * share;
    gradient[half_life] += 2 * error * x[amount] * share * log(2) * halvings / x[half_life];
  }
  return 1;
}

static int show_progress(weir_problem* problem, void* user_data) {
  double iterations = 0;
  (void)user_data;
  weir_get_value(problem, "iterations", &iterations);
  printf("iteration %2.0f: squared error %.3e\n", iterations, weir_get_objective(problem));
  return 1; /* 0 would end the solve, with the best point so far. */
}

int main(void) {
  const double times[] = {0, 2, 4, 6, 10};
  const double levels[] = {8, 4, 2, 1, 0.25};
  struct measurements data = {sizeof times / sizeof *times, times, levels};
  const double lower[parameter_count] = {0, 0.01};
  double x[parameter_count] = {5, 5};

  weir_problem* problem = weir_create(parameter_count, 0);
  const int failed = weir_set_variable_bounds(problem, lower, NULL) ||
                     weir_set_objective(problem, squared_error, error_gradient) ||
                     weir_set_iteration_callback(problem, show_progress) ||
                     weir_solve(problem, x, &data);
  if (failed) {
    fprintf(stderr, "curve_fit: %s\n", weir_last_error(problem));
  } else {
    printf("amount %.4f, half-life %.4f\n", x[amount], x[half_life]);
  }
  weir_free(problem);
  return failed;
}
