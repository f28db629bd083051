/* Spreads the points of each finite difference over OpenMP threads. */
#include <stddef.h>

#include "simulator.h"

/* NOLINTBEGIN(readability-non-const-parameter): the signature is weir_functions_callback. */
static int routine(int wanted, int points, int n, const double* x, int m, double* objective,
                   double* constraints, double* gradient, double* jacobian, void* data) {
  (void)m, (void)constraints, (void)gradient, (void)jacobian, (void)data;
#pragma omp parallel for
  for (int k = 0; k < points; ++k) objective[k] = simulate(x + (ptrdiff_t)k * n);
  return wanted;
}
/* NOLINTEND(readability-non-const-parameter) */

int main(void) { return minimize(routine); }
