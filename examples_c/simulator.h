/* A stand-in for an expensive simulator without derivatives, and the solve that batch_openmp.c and
 * batch_mpi.c share. */
#ifndef SIMULATOR_H
#define SIMULATOR_H

#include <math.h>
#include <stdio.h>

#include "weir.h"

/* A batch has room for the two points per variable of a central difference. */
enum { variables = 16, batch_size = 2 * variables };

/* Its minimum is 0, at x_j = log(j + 1). */
static double simulate(const double* x) {
  double sum = 0;
  for (int j = 0; j < variables; ++j) sum += pow(exp(x[j]) / (j + 1) - 1, 2);
  return sum;
}

/* Returns the program's exit status. */
static int minimize(weir_functions_callback routine) {
  double x[variables] = {0};
  weir_problem* problem = weir_create(variables, 0);
  weir_set_functions(problem, WEIR_OBJECTIVE, 0, routine);
  weir_set_option_int(problem, "batch_size", batch_size);
  const weir_status status = weir_solve(problem, x, NULL);
  printf("%s: the last variable is %.4f\n", weir_status_text(status), x[variables - 1]);
  weir_free(problem);
  /* Finite differences may not reach tol, and then end with one of the other two. */
  return status != WEIR_OK && status != WEIR_ACCEPTABLE && status != WEIR_NOISE_LIMITED;
}

#endif
