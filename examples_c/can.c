/* The can of largest volume that a given area of sheet metal makes. It shows maximization, a dense
 * Jacobian, solving again after a bound has changed, and what a multiplier means. */
#include <stdio.h>
#include <weir.h>

enum { radius, height, variable_count };
static const double pi = 3.14159265358979323846;

static int volume(int n, const double* x, int new_x, double* value, void* user_data) {
  (void)n, (void)new_x, (void)user_data;
  *value = pi * x[radius] * x[radius] * x[height];
  return 1;
}

static int volume_gradient(int n, const double* x, int new_x, double* gradient, void* user_data) {
  (void)n, (void)new_x, (void)user_data;
  gradient[radius] = 2 * pi * x[radius] * x[height];
  gradient[height] = pi * x[radius] * x[radius];
  return 1;
}

static int area(int n, const double* x, int new_x, int m, double* values, void* user_data) {
  (void)n, (void)new_x, (void)m, (void)user_data;
  values[0] = 2 * pi * x[radius] * (x[radius] + x[height]);
  return 1;
}

static int area_jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows,
                         int* columns, double* values, void* user_data) {
  (void)n, (void)new_x, (void)m, (void)nonzeros, (void)rows, (void)columns, (void)user_data;
  values[radius] = 2 * pi * (2 * x[radius] + x[height]);
  values[height] = 2 * pi * x[radius];
  return 1;
}

/* Starts from x, which holds the previous solution. */
static int solve_for_area(weir_problem* problem, double largest_area, double* x) {
  double multiplier = 0;
  if (weir_set_constraint_bounds(problem, NULL, &largest_area) || weir_solve(problem, x, NULL) ||
      weir_get_multipliers(problem, &multiplier, NULL, NULL)) {
    return 1;
  }
  /* The optimum changes by -multiplier for each unit by which the bound rises. */
  printf("area %.0f: radius %.3f, height %.3f, volume %.1f, gain %.3f per unit of area\n",
         largest_area, x[radius], x[height], weir_get_objective(problem), -multiplier);
  return 0;
}

int main(void) {
  const double lower[variable_count] = {1, 1};
  double x[variable_count] = {3, 10};

  weir_problem* problem = weir_create(variable_count, 1);
  int failed = weir_set_variable_bounds(problem, lower, NULL) ||
               weir_set_objective(problem, volume, volume_gradient) ||
               weir_set_constraints(problem, area, area_jacobian, WEIR_DENSE) ||
               weir_set_option_string(problem, "maximize", "yes");
  for (int largest_area = 300; largest_area <= 600 && !failed; largest_area += 100) {
    failed = solve_for_area(problem, largest_area, x);
  }
  if (failed) fprintf(stderr, "can: %s\n", weir_last_error(problem));
  weir_free(problem);
  return failed;
}
