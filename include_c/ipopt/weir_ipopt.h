/* The C functions that Weir's headers for Ipopt's C++ interface are written over, so that no C++
 * type crosses the library's border. Programs do not call these themselves.
 *
 * Most are the functions of IpStdCInterface.h, whose names and types would clash with those of the
 * namespace Ipopt. An int result is 1 for success, and a callback's too. No callback may throw.
 */
#ifndef WEIR_IPOPT_H
#define WEIR_IPOPT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct IpoptProblemInfo* weir_ipopt_problem;

typedef int (*weir_ipopt_objective)(int n, double* x, int new_x, double* values, void* user_data);
typedef int (*weir_ipopt_constraints)(int n, double* x, int new_x, int m, double* values,
                                      void* user_data);
typedef int (*weir_ipopt_jacobian)(int n, double* x, int new_x, int m, int nonzeros, int* rows,
                                   int* columns, double* values, void* user_data);
typedef int (*weir_ipopt_hessian)(int n, double* x, int new_x, double objective_factor, int m,
                                  double* multipliers, int new_multipliers, int nonzeros, int* rows,
                                  int* columns, double* values, void* user_data);
typedef int (*weir_ipopt_intermediate)(int mode, int iteration, double objective,
                                       double feasibility, double stationarity,
                                       double complementarity, double step_norm,
                                       double regularization, double dual_step_size,
                                       double primal_step_size, int trials, void* user_data);
/* Takes a line without its end, and the least print level that shows it. */
typedef void (*weir_ipopt_log)(int level, const char* line, void* log_data);
typedef int (*weir_ipopt_setting)(const char* name, const char* value, void* data);

/* The problem reads no option file, and needs weir_ipopt_set_bounds. */
weir_ipopt_problem weir_ipopt_create(int n, int m, int jacobian_nonzeros, int hessian_nonzeros,
                                     int index_base, weir_ipopt_objective objective,
                                     weir_ipopt_objective gradient,
                                     weir_ipopt_constraints constraints,
                                     weir_ipopt_jacobian jacobian, weir_ipopt_hessian hessian,
                                     weir_ipopt_intermediate intermediate);
void weir_ipopt_free(weir_ipopt_problem problem);

int weir_ipopt_set_option(weir_ipopt_problem problem, const char* name, const char* value);
/* Sends the lines up to this level to `log`, in place of standard output and standard error. */
int weir_ipopt_set_log_callback(weir_ipopt_problem problem, int level, weir_ipopt_log log,
                                void* log_data);
/* Each array has the n variables' bounds, and then the m constraints'. */
int weir_ipopt_set_bounds(weir_ipopt_problem problem, const double* lower, const double* upper);
/* m flags, or NULL. A row that proves not to be linear draws a warning. */
int weir_ipopt_set_linear_constraints(weir_ipopt_problem problem, const int* linear);
int weir_ipopt_set_scaling(weir_ipopt_problem problem, double objective, const double* variables,
                           const double* constraints);

/* Returns an ApplicationReturnStatus. */
int weir_ipopt_solve(weir_ipopt_problem problem, double* x, double* g, double* objective,
                     double* g_multipliers, double* lower_multipliers, double* upper_multipliers,
                     void* user_data);
void weir_ipopt_stop(weir_ipopt_problem problem);

/* The result of weir_get_value, or 0. */
double weir_ipopt_get_value(weir_ipopt_problem problem, const char* name);
int weir_ipopt_get_iterate(weir_ipopt_problem problem, int scaled, int n, double* x,
                           double* lower_multipliers, double* upper_multipliers, int m, double* g,
                           double* g_multipliers);
int weir_ipopt_get_violations(weir_ipopt_problem problem, int scaled, int n,
                              double* lower_violation, double* upper_violation,
                              double* lower_products, double* upper_products,
                              double* lagrangian_gradient, int m, double* g_violation,
                              double* g_products);

/* Visits the name of each option of Ipopt and of Weir, with a NULL value. */
int weir_ipopt_list_options(weir_ipopt_setting visit, void* data);
/* As weir_option_info, for the fields "type", "default" and "description". The default of an option
 * that is ignored is empty. */
const char* weir_ipopt_option_info(const char* name, const char* field);
/* Whether the option takes this value. If not, `log` gets the cause. */
int weir_ipopt_check_option(const char* name, const char* value, weir_ipopt_log log,
                            void* log_data);
/* Visits each setting in the text of an option file, until one is refused or a mistake is logged.
 */
int weir_ipopt_read_options(const char* bytes, size_t size, weir_ipopt_setting visit,
                            weir_ipopt_log log, void* data);

#ifdef __cplusplus
}
#endif

#endif
