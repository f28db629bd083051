/* The formulas of HS071, whose bounds keep x positive. */
#include <stddef.h>

#include "routes.h"

static double product(const double* x) { return x[0] * x[1] * x[2] * x[3]; }
static double head_sum(const double* x) { return x[0] + x[1] + x[2]; }

void hs071_objective(const double* x, double* value, struct Trace* trace) {
  *value = x[0] * x[3] * head_sum(x) + x[2];
  for (int j = 0; trace != NULL && j < 4 && trace->length < trace_capacity; ++j) {
    trace->coordinates[trace->length++] = x[j];
  }
}

void hs071_gradient(const double* x, double* values) {
  values[0] = x[3] * (x[0] + head_sum(x));
  values[1] = x[0] * x[3];
  values[2] = values[1] + 1;
  values[3] = x[0] * head_sum(x);
}

void hs071_constraints(const double* x, double* values) {
  values[0] = product(x);
  values[1] = 0;
  for (int j = 0; j < 4; ++j) values[1] += x[j] * x[j];
}

void hs071_jacobian(const double* x, double* values) {
  for (int j = 0; j < 4; ++j) {
    values[j] = product(x) / x[j];
    values[4 + j] = 2 * x[j];
  }
}

void hs071_hessian(const double* x, double factor, const double* y, double* values) {
  const double of_objective[] = {2 * x[3], x[3], 0, x[3], 0, 0, x[0] + head_sum(x), x[0], x[0], 0};
  for (int i = 0, k = 0; i < 4; ++i) {
    for (int j = 0; j <= i; ++j, ++k) {
      const double of_constraints = i == j ? 2 * y[1] : y[0] * product(x) / (x[i] * x[j]);
      values[k] = factor * of_objective[k] + of_constraints;
    }
  }
}
