/* Loads Weir at run time, by dlopen and dlsym alone, and finds the point of the unit disc that is
 * nearest to (3, 4). Only types and constants come from weir.h.
 *
 *     cc dlopen.c -ldl && ./a.out [path of libweir.so.1]
 */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <weir.h>

typedef struct {
  const char* (*version)(void);
  weir_problem* (*create)(int, int);
  weir_status (*set_constraint_bounds)(weir_problem*, const double*, const double*);
  weir_status (*set_objective)(weir_problem*, weir_objective_callback, weir_gradient_callback);
  weir_status (*set_constraints)(weir_problem*, weir_constraints_callback, weir_jacobian_callback,
                                 int);
  weir_status (*solve)(weir_problem*, double*, void*);
  const char* (*last_error)(const weir_problem*);
  weir_status (*free)(weir_problem*);
} weir_functions;

/* ISO C has no cast from dlsym's result to a function pointer, so its bytes are copied. */
static int find(void* library, const char* name, void* function) {
  void* address = dlsym(library, name);
  memcpy(function, &address, sizeof address);
  return address != NULL;
}

static int find_all(void* library, weir_functions* weir) {
  return find(library, "weir_version", &weir->version) &&
         find(library, "weir_create", &weir->create) &&
         find(library, "weir_set_constraint_bounds", &weir->set_constraint_bounds) &&
         find(library, "weir_set_objective", &weir->set_objective) &&
         find(library, "weir_set_constraints", &weir->set_constraints) &&
         find(library, "weir_solve", &weir->solve) &&
         find(library, "weir_last_error", &weir->last_error) &&
         find(library, "weir_free", &weir->free);
}

static int squared_distance(int n, const double* x, int new_x, double* value, void* user_data) {
  const double* target = user_data;
  (void)new_x;
  *value = 0;
  for (int j = 0; j < n; ++j) *value += (x[j] - target[j]) * (x[j] - target[j]);
  return 1;
}

static int squared_radius(int n, const double* x, int new_x, int m, double* values,
                          void* user_data) {
  (void)n, (void)new_x, (void)m, (void)user_data;
  values[0] = x[0] * x[0] + x[1] * x[1];
  return 1;
}

static int project_onto_disc(const weir_functions* weir) {
  const double upper = 1;
  double target[] = {3, 4};
  double x[] = {0, 0};

  /* NULL derivatives ask for finite differences. */
  weir_problem* problem = weir->create(2, 1);
  const int failed = weir->set_constraint_bounds(problem, NULL, &upper) ||
                     weir->set_objective(problem, squared_distance, NULL) ||
                     weir->set_constraints(problem, squared_radius, NULL, 0) ||
                     weir->solve(problem, x, target);
  if (failed) {
    fprintf(stderr, "dlopen: %s\n", weir->last_error(problem));
  } else {
    printf("Weir %s: x = (%.5f, %.5f)\n", weir->version(), x[0], x[1]);
  }
  weir->free(problem);
  return failed;
}

int main(int argc, char** argv) {
  weir_functions weir;
  int failed = 1;
  void* library = dlopen(argc > 1 ? argv[1] : "libweir.so.1", RTLD_NOW | RTLD_LOCAL);
  if (library != NULL && find_all(library, &weir)) {
    failed = project_onto_disc(&weir);
  } else {
    fprintf(stderr, "dlopen: %s\n", dlerror());
  }
  if (library != NULL) dlclose(library);
  return failed;
}
