/* HS071 by three routes into Weir. All call the same compiled formulas, with sparse derivatives, so
 * that any difference in time or in iterates is the route's own. */
#ifndef WEIR_OVERHEAD_ROUTES_H
#define WEIR_OVERHEAD_ROUTES_H

#ifdef __cplusplus
extern "C" {
#endif

enum { trace_capacity = 400 };

/* The coordinates of each point at which f was evaluated, in order. */
struct Trace {
  int length;
  double coordinates[trace_capacity];
};

void hs071_objective(const double* x, double* value, struct Trace* trace);
void hs071_gradient(const double* x, double* values);
void hs071_constraints(const double* x, double* values);
void hs071_jacobian(const double* x, double* values); /* 8 entries, row by row */
void hs071_hessian(const double* x, double factor, const double* y, double* values); /* lower 10 */

/* Each creates, solves and frees, and returns 0 if the solve was optimal. trace may be NULL. */
int through_header(struct Trace* trace);
int through_module(struct Trace* trace);
int through_drop_in(struct Trace* trace);

#ifdef __cplusplus
}
#endif

#endif
