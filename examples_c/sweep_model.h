/* The model that sweep.c and sweep_mpi.c solve for many values of p: the point of the disc of
 * radius 2 that is nearest to (p, 1).
 *
 * The sweep is cut into blocks of neighbouring values. Each block has a handle of its own and
 * starts cold, so the results do not depend on how many workers share the blocks.
 *
 * A search for the lowest of many minima is shared in the same way. Its callbacks stay on one
 * thread, so each block makes a few starts with its own number as the seed. */
#ifndef SWEEP_MODEL_H
#define SWEEP_MODEL_H

#include <stdio.h>
#include <weir.h>

enum { block_count = 8, block_length = 8, point_count = block_count * block_length };

/* The columns of a row of results. They are all doubles, which makes a table easy to send. */
enum { column_p, column_x, column_y, column_multiplier, column_iterations, column_count };
typedef double sweep_row[column_count];

/* The table ends with a row for each block's search, which has the objective in its first column.
 */
enum { row_count = point_count + block_count, column_objective = column_p };

static int squared_distance(int n, const double* x, int new_x, double* value, void* user_data) {
  (void)n, (void)new_x;
  const double p = *(const double*)user_data;
  *value = (x[0] - p) * (x[0] - p) + (x[1] - 1) * (x[1] - 1);
  return 1;
}

static int distance_gradient(int n, const double* x, int new_x, double* gradient, void* user_data) {
  (void)n, (void)new_x;
  const double p = *(const double*)user_data;
  gradient[0] = 2 * (x[0] - p);
  gradient[1] = 2 * (x[1] - 1);
  return 1;
}

static int squared_radius(int n, const double* x, int new_x, int m, double* values,
                          void* user_data) {
  (void)n, (void)new_x, (void)m, (void)user_data;
  values[0] = x[0] * x[0] + x[1] * x[1];
  return 1;
}

static int radius_jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows,
                           int* columns, double* values, void* user_data) {
  (void)n, (void)new_x, (void)m, (void)nonzeros, (void)rows, (void)columns, (void)user_data;
  values[0] = 2 * x[0];
  values[1] = 2 * x[1];
  return 1;
}

/* Fills the block's own rows of the table, and no others. Returns nonzero on failure. */
static int solve_block(int block, sweep_row* table) {
  const double largest_squared_radius = 4;
  const double spacing = 0.0625;
  double x[2] = {0, 0};

  weir_problem* problem = weir_create(2, 1);
  int failed = weir_set_constraint_bounds(problem, NULL, &largest_squared_radius) ||
               weir_set_objective(problem, squared_distance, distance_gradient) ||
               weir_set_constraints(problem, squared_radius, radius_jacobian, WEIR_DENSE) ||
               weir_set_option_string(problem, "warm_start_init_point", "yes");
  for (int k = block * block_length; k < (block + 1) * block_length && !failed; ++k) {
    double* row = table[k];
    row[column_p] = k * spacing;
    /* x still holds the last solution, and the handle its multipliers and Hessian model. */
    failed = weir_solve(problem, x, &row[column_p]) ||
             weir_get_multipliers(problem, &row[column_multiplier], NULL, NULL) ||
             weir_get_value(problem, "iterations", &row[column_iterations]);
    row[column_x] = x[0];
    row[column_y] = x[1];
  }
  if (failed) fprintf(stderr, "sweep: block %d: %s\n", block, weir_last_error(problem));
  weir_free(problem);
  return failed;
}

/* The six-hump camel function, whose lowest minima are -1.0316. */
static int camel(int n, const double* x, int new_x, double* value, void* user_data) {
  (void)n, (void)new_x, (void)user_data;
  const double u = x[0] * x[0];
  const double v = x[1] * x[1];
  *value = (4 - 2.1 * u + u * u / 3) * u + x[0] * x[1] + 4 * (v - 1) * v;
  return 1;
}

/* Returns nonzero on failure. */
static int search_with_seed(int seed, sweep_row row) {
  const double lower[2] = {-3, -2};
  const double upper[2] = {3, 2};
  const int starts = 3;
  row[column_x] = row[column_y] = 1.5;

  weir_problem* problem = weir_create(2, 0);
  const int failed =
      weir_set_variable_bounds(problem, lower, upper) || weir_set_objective(problem, camel, NULL) ||
      weir_set_option_int(problem, "starts", starts) ||
      weir_set_option_int(problem, "seed", seed) || weir_solve(problem, &row[column_x], NULL);
  if (failed) fprintf(stderr, "sweep: seed %d: %s\n", seed, weir_last_error(problem));
  row[column_objective] = weir_get_objective(problem);
  weir_free(problem);
  return failed;
}

/* Solves the share of worker number `worker`, counted from 0. Returns nonzero on failure. */
static int solve_share(int worker, int worker_count, sweep_row* table) {
  int failed = 0;
  for (int block = worker; block < block_count && !failed; block += worker_count) {
    failed = solve_block(block, table) || search_with_seed(block, table[point_count + block]);
  }
  return failed;
}

static void print_table(sweep_row* table) {
  printf("%6s %15s %15s %15s %10s\n", "p", "x", "y", "multiplier", "iterations");
  for (int k = 0; k < point_count; ++k) {
    const double* row = table[k];
    printf("%6.4f %15.12f %15.12f %15.12f %10.0f\n", row[column_p], row[column_x], row[column_y],
           row[column_multiplier], row[column_iterations]);
  }
  const double* best = table[point_count];
  for (int k = point_count; k < row_count; ++k) {
    if (table[k][column_objective] < best[column_objective]) best = table[k];
  }
  printf("lowest minimum over %d seeds: %.6f at (%.4f, %.4f)\n", block_count,
         best[column_objective], best[column_x], best[column_y]);
}

#endif
