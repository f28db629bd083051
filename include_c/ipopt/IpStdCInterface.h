/* Weir under the names of Ipopt's C interface, for programs that were written for Ipopt. Link with
 * -lweir_ipopt. weir.h states the problem, and is the better start for a new program.
 *
 * This interface has no call that returns a message, so the cause of a refused option or problem
 * goes to standard error, unless "print_level" was set to 0. A mistake in the option file goes
 * there at any level.
 */
#ifndef WEIR_IPOPT_STD_C_INTERFACE_H
#define WEIR_IPOPT_STD_C_INTERFACE_H

#include "IpReturnCodes.h"
#include "IpTypes.h"

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

/* Bool is bool, as in Ipopt 3.14. Define WEIR_IPOPT_BOOL as int for the type of earlier releases.
 * One library serves both: it passes a full-width 0 or 1, and reads only the low byte. */
#ifndef WEIR_IPOPT_BOOL
#define WEIR_IPOPT_BOOL bool
#endif
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

typedef WEIR_IPOPT_BOOL Bool;
typedef ipnumber Number;
typedef ipindex Index;
typedef int Int;
typedef void* UserDataPtr;
typedef struct IpoptProblemInfo* IpoptProblem;

/* The five functions follow the callbacks of weir.h, with sparse matrices. They must not write to x
 * or to the multipliers. Hessian entries are summed whichever triangle they are in. */
typedef Bool (*Eval_F_CB)(Index n, Number* x, Bool new_x, Number* value, UserDataPtr user_data);
typedef Bool (*Eval_Grad_F_CB)(Index n, Number* x, Bool new_x, Number* gradient,
                               UserDataPtr user_data);
typedef Bool (*Eval_G_CB)(Index n, Number* x, Bool new_x, Index m, Number* values,
                          UserDataPtr user_data);
typedef Bool (*Eval_Jac_G_CB)(Index n, Number* x, Bool new_x, Index m, Index nonzeros, Index* rows,
                              Index* columns, Number* values, UserDataPtr user_data);
typedef Bool (*Eval_H_CB)(Index n, Number* x, Bool new_x, Number objective_factor, Index m,
                          Number* multipliers, Bool new_multipliers, Index nonzeros, Index* rows,
                          Index* columns, Number* values, UserDataPtr user_data);

/* Called at the start and after each iteration; returns false to stop. The numbers are those of
 * weir_get_value. The complementarity residual stands in for Ipopt's barrier parameter, and the two
 * step sizes are equal. */
typedef Bool (*Intermediate_CB)(Index mode, Index iteration, Number objective, Number feasibility,
                                Number stationarity, Number complementarity, Number step_norm,
                                Number regularization, Number dual_step_size,
                                Number primal_step_size, Index trials, UserDataPtr user_data);

/* Copies the bounds, in which a size of 1e19 or more is infinite. index_base is 0 or 1. With a NULL
 * hessian, Weir approximates it. Returns NULL if a size is negative or a needed argument is NULL.
 * Bounds that cross or hold a NaN make IpoptSolve return Invalid_Problem_Definition. */
IpoptProblem CreateIpoptProblem(Index n, const Number* x_lower, const Number* x_upper, Index m,
                                const Number* g_lower, const Number* g_upper,
                                Index jacobian_nonzeros, Index hessian_nonzeros, Index index_base,
                                Eval_F_CB objective, Eval_G_CB constraints, Eval_Grad_F_CB gradient,
                                Eval_Jac_G_CB jacobian, Eval_H_CB hessian);

/* NULL is allowed. Does nothing during a solve of this problem. */
void FreeIpoptProblem(IpoptProblem problem);

/* Each sets an option of Ipopt 3.14 or of Weir. One that has no meaning here is ignored, and the
 * log says so. Returns false if the name or the value is refused. */
Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value);
Bool AddIpoptNumOption(IpoptProblem problem, const char* name, Number value);
Bool AddIpoptIntOption(IpoptProblem problem, const char* name, Int value);

/* Also writes the log to this file, at its own level. Returns false if it cannot be opened. */
Bool OpenIpoptOutputFile(IpoptProblem problem, const char* path, Int print_level);

/* The factors to use when "nlp_scaling_method" is "user-scaling". A negative objective factor
 * maximizes, and a NULL array is all ones. */
Bool SetIpoptProblemScaling(IpoptProblem problem, Number objective, const Number* variables,
                            const Number* constraints);

/* NULL removes the callback. */
Bool SetIntermediateCallback(IpoptProblem problem, Intermediate_CB callback);

/* Solves from x, as weir_solve does. Each of the five outputs after x may be NULL; the multipliers
 * have the signs of weir_get_multipliers, and are also read if "warm_start_init_point" is "yes".
 * The file "option_file_name" (ipopt.opt) is read first, and overrides the options that were set.
 */
enum ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number* g,
                                        Number* objective, Number* g_multipliers,
                                        Number* lower_multipliers, Number* upper_multipliers,
                                        UserDataPtr user_data);

/* These two describe the latest iterate, in the caller's units or in the scaled ones, and skip NULL
 * arrays. They return false outside a solve, or if an array is given with the wrong n or m. */
Bool GetIpoptCurrentIterate(IpoptProblem problem, Bool scaled, Index n, Number* x,
                            Number* lower_multipliers, Number* upper_multipliers, Index m,
                            Number* g, Number* g_multipliers);

/* A product is a multiplier times the distance to its bound. */
Bool GetIpoptCurrentViolations(IpoptProblem problem, Bool scaled, Index n, Number* lower_violation,
                               Number* upper_violation, Number* lower_products,
                               Number* upper_products, Number* lagrangian_gradient, Index m,
                               Number* g_violation, Number* g_products);

/* The release of Ipopt that is stood in for. A NULL pointer is skipped. */
void GetIpoptVersion(int* major, int* minor, int* release);

#ifdef __cplusplus
}
#endif

#endif
