/* Model predictive control: hold a pendulum, angle'' = torque - sin(angle), at 30 degrees with
 * |torque| <= 0.8. Each period plans 20 Euler steps ahead and applies the first torque. Stage k has
 * the variables angle, rate and torque at 3k, 3k + 1 and 3k + 2, and the rows 2k and 2k + 1.
 *
 * Usage: control_loop [deadline of a solve, in seconds]
 */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <weir.h>

enum { stages = 20, variables = 3 * stages + 2, constraints = 2 * stages, jacobian_per_stage = 7 };
enum { periods = 120, gust_period = 40 };
static const double period = 0.1, target = 0.5235987755982988, max_torque = 0.8, rate_weight = 0.25;

/* A solution: the variables, and the multipliers of the rows and of the bounds. */
typedef struct {
  double x[variables], y[constraints], z_lower[variables], z_upper[variables];
} Plan;

/* The state one period after (angle, rate, torque) = z. */
static void advance(const double* z, double* next) {
  next[0] = z[0] + period * z[1];
  next[1] = z[1] + period * (z[2] - sin(z[0]));
}

static int objective(int n, const double* x, int new_x, double* value, void* user_data) {
  (void)new_x, (void)user_data;
  *value = 0;
  for (int j = 0; j < n; j += 3) *value += pow(x[j] - target, 2) + rate_weight * pow(x[j + 1], 2);
  return 1;
}

static int gradient(int n, const double* x, int new_x, double* values, void* user_data) {
  (void)new_x, (void)user_data;
  memset(values, 0, n * sizeof *values);
  for (int j = 0; j < n; j += 3) {
    values[j] = 2 * (x[j] - target);
    values[j + 1] = 2 * rate_weight * x[j + 1];
  }
  return 1;
}

static int dynamics(int n, const double* x, int new_x, int m, double* values, void* user_data) {
  (void)n, (void)new_x, (void)user_data;
  for (int i = 0; i < m; i += 2, x += 3) {
    advance(x, values + i);
    values[i] -= x[3];
    values[i + 1] -= x[4];
  }
  return 1;
}

static int jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
                    double* values, void* user_data) {
  static const int row_of[] = {0, 0, 0, 1, 1, 1, 1};
  static const int column_of[] = {0, 1, 3, 0, 1, 2, 4};
  (void)n, (void)new_x, (void)m, (void)user_data;
  for (int e = 0; values == NULL && e < nonzeros; ++e) {
    rows[e] = e / jacobian_per_stage * 2 + row_of[e % jacobian_per_stage];
    columns[e] = e / jacobian_per_stage * 3 + column_of[e % jacobian_per_stage];
  }
  for (int k = 0; values != NULL && k < stages; ++k, x += 3) {
    const double stage[] = {1, period, -1, -period * cos(x[0]), 1, period, -1};
    memcpy(values + k * jacobian_per_stage, stage, sizeof stage);
  }
  return 1;
}

/* The Hessian is diagonal. */
static int hessian(int n, const double* x, int new_x, double factor, int m, const double* y,
                   int new_y, int nonzeros, int* rows, int* columns, double* values,
                   void* user_data) {
  (void)n, (void)new_x, (void)m, (void)new_y, (void)user_data;
  for (int j = 0; values == NULL && j < nonzeros; ++j) rows[j] = columns[j] = j;
  for (int k = 0; values != NULL && k <= stages; ++k) {
    values[3 * k] = 2 * factor + (k < stages ? y[2 * k + 1] * period * sin(x[3 * k]) : 0);
    values[3 * k + 1] = 2 * factor * rate_weight;
  }
  return 1;
}

/* Drops the first stage, which has passed. The last one stays, and so is repeated. */
static void shift(Plan* plan) {
  memmove(plan->x, plan->x + 3, (variables - 3) * sizeof(double));
  memmove(plan->y, plan->y + 2, (constraints - 2) * sizeof(double));
  memmove(plan->z_lower, plan->z_lower + 3, (variables - 3) * sizeof(double));
  memmove(plan->z_upper, plan->z_upper + 3, (variables - 3) * sizeof(double));
}

/* Plans from the measured state, which enters as equal bounds. A solve that is cut short may return
 * a point that breaks the dynamics, so the old plan is kept unless the new one is optimal. */
static weir_status replan(weir_problem* problem, const double* state, Plan* plan) {
  double lower[variables], upper[variables];
  for (int j = 0; j < variables; ++j) {
    upper[j] = j % 3 == 2 ? max_torque : INFINITY;
    lower[j] = -upper[j];
  }
  for (int j = 0; j < 2; ++j) lower[j] = upper[j] = state[j];
  weir_set_variable_bounds(problem, lower, upper);
  weir_set_multipliers(problem, plan->y, plan->z_lower, plan->z_upper);
  Plan next = *plan;
  const weir_status status = weir_solve(problem, next.x, NULL);
  weir_get_multipliers(problem, next.y, next.z_lower, next.z_upper);
  if (status == WEIR_OK) *plan = next;
  return status;
}

int main(int argc, char** argv) {
  const double zeros[constraints] = {0};
  double state[] = {0, 0};
  Plan plan = {0};
  int missed = 0;
  weir_problem* problem = weir_create(variables, constraints);
  weir_set_constraint_bounds(problem, zeros, zeros);
  weir_set_objective(problem, objective, gradient);
  weir_set_constraints(problem, dynamics, jacobian, jacobian_per_stage * stages);
  weir_set_hessian(problem, hessian, variables);
  weir_set_option_string(problem, "method", "interior-point");
  weir_set_option_string(problem, "warm_start_init_point", "yes");
  /* The first solve allocates and analyses, so it comes before the loop and has no deadline. */
  weir_status status = replan(problem, state, &plan);
  if (status == WEIR_OK)
    status = weir_set_option_string(problem, "max_wall_time", argc > 1 ? argv[1] : "0.05");
  for (int k = 1; k <= periods && (status == WEIR_OK || status == WEIR_TIME_LIMIT); ++k) {
    const double now[] = {state[0], state[1], plan.x[2]};
    advance(now, state);
    if (k == gust_period) state[1] -= 0.5;
    if (k % 20 == 0) printf("time %4.1f: angle %.4f, torque %.4f\n", k * period, state[0], now[2]);
    shift(&plan);
    status = replan(problem, state, &plan);
    missed += status == WEIR_TIME_LIMIT; /* The next torque then comes from the shifted plan. */
  }
  const int failed = status != WEIR_OK && status != WEIR_TIME_LIMIT;
  if (failed) fprintf(stderr, "control_loop: %s\n", weir_last_error(problem));
  if (!failed) printf("%d of %d deadlines missed\n", missed, periods);
  weir_free(problem);
  return failed;
}
