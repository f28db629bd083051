/* Problem 71 of Hock and Schittkowski through Ipopt's C interface. Nothing here names Weir: the
 * program runs on whichever library it is linked to or finds. The argument "max" solves the same
 * problem as the maximum of -f. */
#include <IpStdCInterface.h>
#include <stdio.h>
#include <string.h>

/* The product of the entries of x but those numbered a and b. */
static double product_without(const Number* x, int a, int b) {
  double product = 1;
  for (int j = 0; j < 4; ++j) product *= j == a || j == b ? 1 : x[j];
  return product;
}

static Bool objective(Index n, Number* x, Bool new_x, Number* value, UserDataPtr sign) {
  (void)n, (void)new_x;
  *value = *(double*)sign * (x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]);
  return TRUE;
}

static Bool gradient(Index n, Number* x, Bool new_x, Number* values, UserDataPtr sign) {
  const double corner = x[0] * x[3];
  const double sum = x[0] + x[1] + x[2];
  const double entries[] = {corner + x[3] * sum, corner, corner + 1, x[0] * sum};
  (void)new_x;
  for (int j = 0; j < n; ++j) values[j] = *(double*)sign * entries[j];
  return TRUE;
}

static Bool constraints(Index n, Number* x, Bool new_x, Index m, Number* values, UserDataPtr sign) {
  (void)new_x, (void)m, (void)sign;
  values[0] = product_without(x, -1, -1);
  values[1] = 0;
  for (int j = 0; j < n; ++j) values[1] += x[j] * x[j];
  return TRUE;
}

static Bool jacobian(Index n, Number* x, Bool new_x, Index m, Index nonzeros, Index* rows,
                     Index* columns, Number* values, UserDataPtr sign) {
  (void)new_x, (void)m, (void)sign;
  for (int k = 0; k < nonzeros; ++k) {
    if (values == NULL) {
      rows[k] = k / n, columns[k] = k % n;
    } else {
      values[k] = k < n ? product_without(x, k, -1) : 2 * x[k - n];
    }
  }
  return TRUE;
}

static Bool hessian(Index n, Number* x, Bool new_x, Number factor, Index m, Number* y, Bool new_y,
                    Index nonzeros, Index* rows, Index* columns, Number* values, UserDataPtr sign) {
  (void)new_x, (void)m, (void)new_y, (void)nonzeros;
  for (int i = 0, k = 0; i < n; ++i) {
    for (int j = 0; j <= i; ++j, ++k) {
      if (values == NULL) {
        rows[k] = i, columns[k] = j;
        continue;
      }
      const double of_f[] = {2 * x[3], x[3], 0, x[3], 0, 0, 2 * x[0] + x[1] + x[2], x[0], x[0], 0};
      values[k] =
          *(double*)sign * factor * of_f[k] + (i == j ? 2 * y[1] : y[0] * product_without(x, i, j));
    }
  }
  return TRUE;
}

static void print(const char* name, int count, const Number* values) {
  printf("%s", name);
  for (int k = 0; k < count; ++k) printf(" %.5f", values[k] * values[k] < 1e-12 ? 0 : values[k]);
  printf("\n");
}

int main(int argc, char** argv) {
  double sign = argc > 1 && strcmp(argv[1], "max") == 0 ? -1 : 1;
  Number x_lower[] = {1, 1, 1, 1}, x_upper[] = {5, 5, 5, 5}, x[] = {1, 5, 5, 1};
  Number g_lower[] = {25, 40}, g_upper[] = {2e19, 40};
  Number f = 0, g[2] = {0}, y[2] = {0}, z_lower[4] = {0}, z_upper[4] = {0};
  IpoptProblem problem = CreateIpoptProblem(4, x_lower, x_upper, 2, g_lower, g_upper, 8, 10, 0,
                                            objective, constraints, gradient, jacobian, hessian);
  if (problem == NULL) return 1;
  AddIpoptIntOption(problem, "print_level", 0);
  AddIpoptStrOption(problem, "sb", "yes");
  AddIpoptStrOption(problem, "mu_strategy", "adaptive");
  AddIpoptNumOption(problem, "tol", 1e-10);
  AddIpoptNumOption(problem, "obj_scaling_factor", sign);
  const int status = IpoptSolve(problem, x, g, &f, y, z_lower, z_upper, &sign);
  FreeIpoptProblem(problem);

  print("f", 1, &f);
  print("x", 4, x);
  print("g", 2, g);
  print("y", 2, y);
  print("z_L", 4, z_lower);
  print("z_U", 4, z_upper);
  return status != Solve_Succeeded;
}
