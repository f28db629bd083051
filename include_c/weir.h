/* Weir finds a local solution of
 *
 *     minimize f(x)   subject to   g_L <= g(x) <= g_U,   x_L <= x <= x_U
 *
 * for smooth f and g, with n variables and m constraints. A program calls, in this order:
 *
 *     weir_create
 *     weir_set_variable_bounds, weir_set_constraint_bounds
 *     weir_set_objective or weir_set_residuals; neither for a system of equations and inequalities
 *     weir_set_constraints, weir_set_hessian
 *     weir_set_option_*
 *     weir_solve
 *     weir_get_*
 *     weir_free
 *
 * Arrays and strings that are passed in are copied. A call that returns an error changes nothing
 * but the text of weir_last_error. Bounds, callbacks and options may change between solves.
 *
 * A handle belongs to one thread at a time; only weir_stop may be called from another. Separate
 * handles are independent: they solve at once on separate threads, and a callback may solve with
 * another handle. During a solve, callbacks may call weir_last_error, weir_stop and the getters but
 * weir_get_sensitivity; every other call on that handle returns WEIR_BUSY.
 */
#ifndef WEIR_H
#define WEIR_H

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses ---- */

/* 0 is done or optimal, a positive value is another outcome of the call, a negative one an error.
 */
typedef int weir_status;

enum {
  /* The call succeeded. From weir_solve: the three residuals (see weir_get_value) were checked at
   * the returned point with the returned multipliers, and are at most the option "tol". They are
   * also that small beside the problem's own sizes, whatever its units; the next step would change
   * next to nothing; and no clearly better feasible point was seen. */
  WEIR_OK = 0,
  /* Progress stalled at a point that passes the same tests only at "acceptable_tol". */
  WEIR_ACCEPTABLE = 1,
  /* No feasible point was seen, and the returned point is a local minimum of the violation, at
   * which a constraint is clearly violated. A feasible point may still exist elsewhere, unless
   * weir_last_error says that linear constraints are in conflict. */
  WEIR_INFEASIBLE = 2,
  /* Over feasible points the objective kept improving, with no bound ahead, until a variable passed
   * "diverging_iterates_tol" or doubles could follow no further. */
  WEIR_UNBOUNDED = 3,
  /* "max_iter" was reached. */
  WEIR_ITERATION_LIMIT = 4,
  /* "max_wall_time" or "max_cpu_time" was reached. */
  WEIR_TIME_LIMIT = 5,
  /* weir_stop was called, or the iteration callback returned 0. */
  WEIR_STOPPED = 6,
  /* No further progress was possible, and there is no evidence for any of the verdicts above. */
  WEIR_STALLED = 7,
  /* A callback returned 0, NaN or infinity, and no nearby point did better. */
  WEIR_EVALUATION_FAILED = 8,
  /* From weir_check_derivatives: a derivative disagrees with finite differences. */
  WEIR_WRONG_DERIVATIVE = 9,
  /* The point is as good as the functions allow: their noise was measured, or given by the option
   * "function_precision", and no step can gain more than it. weir_last_error states the noise. */
  WEIR_NOISE_LIMITED = 10,
  /* The objective or the constraints callback has been called "max_evaluations" times. */
  WEIR_EVALUATION_LIMIT = 11,
  /* From weir_get_sensitivity: the answer holds for the direction given, but not for its opposite.
   */
  WEIR_ONE_SIDED = 12,
  /* From weir_get_sensitivity: the answer is one of many. */
  WEIR_NOT_UNIQUE = 13,
  /* From weir_get_sensitivity: there is no answer. */
  WEIR_NO_SENSITIVITY = 14,
  /* From weir_next: the solve waits for an answer. */
  WEIR_REQUEST = 15,

  /* An argument of this call is NULL, out of range or NaN. */
  WEIR_INVALID_ARGUMENT = -1,
  /* The problem is incomplete, has a bad sparsity pattern, does not fit the chosen method, or has a
   * constraint that was declared linear and is not. */
  WEIR_INVALID_PROBLEM = -2,
  /* No option or result has this name. */
  WEIR_UNKNOWN_NAME = -3,
  /* The option exists, but does not take this value. */
  WEIR_INVALID_OPTION = -4,
  /* The problem is past a size limit, which weir_last_error states. */
  WEIR_TOO_LARGE = -5,
  WEIR_OUT_OF_MEMORY = -6,
  /* The handle is in a solve. */
  WEIR_BUSY = -7,
  /* A result was asked for before any solve produced one. */
  WEIR_NO_RESULT = -8,
  /* A callback threw a C++ exception, which ended the solve. */
  WEIR_CALLBACK_THREW = -9,
  /* A fault in Weir. */
  WEIR_INTERNAL_ERROR = -10,
  /* weir_next or weir_answer was called when it was not its turn. */
  WEIR_OUT_OF_ORDER = -11,
  /* The "evaluation_file" cannot be read or written, or is not this problem's. */
  WEIR_FILE_ERROR = -12
};

/* A few words that name the status, such as "optimal". The string is static and never NULL. */
const char* weir_status_text(weir_status status);

/* The library's version, as "major.minor.patch". The string is static. */
const char* weir_version(void);

/* ---- Handles ---- */

typedef struct weir_problem weir_problem;

/* A problem with n variables and m constraints, no bounds and default options. Either size may be
 * 0. Returns NULL if a size is negative, if n + m exceeds 500,000,000, or if memory runs out. */
weir_problem* weir_create(int n, int m);

/* Releases the handle. NULL is allowed. Returns WEIR_BUSY, and releases nothing, from within a
 * callback. Between the calls of reverse communication, it abandons the solve. */
weir_status weir_free(weir_problem* problem);

/* One line on the cause of the latest status other than WEIR_OK from this handle. It is empty if
 * there was none, and after an optimal solve, unless a limit cut its further starts short, or it
 * was a fit with a parameter that the data do not determine. Never NULL; valid until the next call
 * on the handle. */
const char* weir_last_error(const weir_problem* problem);

/* ---- Bounds ---- */

/* Sets x_L and x_U, n values each. NULL means no bounds on that side, as does a lower bound of
 * -1e19 or less and an upper bound of 1e19 or more. Equal bounds fix a variable. No solve ever
 * gives a callback a point outside these bounds. */
weir_status weir_set_variable_bounds(weir_problem* problem, const double* lower,
                                     const double* upper);

/* Sets g_L and g_U, m values each, by the same rules. Equal bounds make an equality. */
weir_status weir_set_constraint_bounds(weir_problem* problem, const double* lower,
                                       const double* upper);

/* ---- Functions ----
 *
 * A callback returns nonzero on success. It returns 0 where it cannot evaluate at x, and Weir then
 * backs off, as it does on NaN or infinity. new_x is 0 if the previous call of any of these
 * callbacks in this solve had the same x, so that shared work can be reused. user_data is the
 * pointer that was given to weir_solve. No pointer stays valid after the callback returns.
 */

/* Stores f(x) in *value. */
typedef int (*weir_objective_callback)(int n, const double* x, int new_x, double* value,
                                       void* user_data);

/* Stores the n partial derivatives of f in gradient. */
typedef int (*weir_gradient_callback)(int n, const double* x, int new_x, double* gradient,
                                      void* user_data);

/* Stores the m values of g(x) in values. */
typedef int (*weir_constraints_callback)(int n, const double* x, int new_x, int m, double* values,
                                         void* user_data);

/* The Jacobian of g, whose entry (i, j) is the derivative of g_i by x_j.
 *
 * Sparse: each solve first calls with x and values NULL, and the callback stores the position of
 * entry k in rows[k] and columns[k], counted from the option "index_base" (default 0). Later calls
 * have rows and columns NULL, and store entry k in values[k]. Repeated positions are summed.
 *
 * Dense: there is no first call, nonzeros is m * n, and entry (i, j), counted from 0, goes to
 * values[i * n + j], or to values[j * m + i] if the option "dense_order" is "column-major".
 *
 * values arrives filled with zeros. */
typedef int (*weir_jacobian_callback)(int n, const double* x, int new_x, int m, int nonzeros,
                                      int* rows, int* columns, double* values, void* user_data);

/* The Hessian of objective_factor * f(x) + sum_i multipliers[i] * g_i(x), under the Jacobian's
 * protocol. new_multipliers is 0 if the previous call had the same multipliers.
 *
 * Sparse: (i, j) and (j, i) are one entry, which may be given in either triangle. A pattern that
 * lists both triangles in full is refused, since summing them would double the entries.
 *
 * Dense: values is n by n, in "dense_order", and only entries (i, j) with i >= j are read. */
typedef int (*weir_hessian_callback)(int n, const double* x, int new_x, double objective_factor,
                                     int m, const double* multipliers, int new_multipliers,
                                     int nonzeros, int* rows, int* columns, double* values,
                                     void* user_data);

/* In place of a number of nonzeros: the matrix is dense. Its value is -1 in every release. */
enum { WEIR_DENSE = -1 };

/* Sets f and its gradient. With a NULL gradient, Weir uses finite differences. To maximize f, set
 * the option "maximize" to "yes".
 *
 * A problem with m > 0 needs no objective. Without one, Weir looks for any x that satisfies the
 * constraints and bounds, and WEIR_OK means that they hold. f then reads as 0, and no Hessian is
 * needed. A new handle has no objective, and two NULLs here remove an earlier objective or fit. */
weir_status weir_set_objective(weir_problem* problem, weir_objective_callback objective,
                               weir_gradient_callback gradient);

/* Makes the problem a least-squares fit, in place of weir_set_objective: f is half the sum of the
 * squares of `count` residuals r(x). The callbacks and `nonzeros` are as for weir_set_constraints
 * below, with `count` as their m. With a NULL jacobian, Weir uses finite differences; with the
 * option "gradient_approximation", it does so on the callback's pattern.
 *
 * Their calls count as those of the objective and of the gradient. No Hessian is needed. After the
 * solve, weir_get_array gives "residuals", "standard_errors" and "covariance". */
weir_status weir_set_residuals(weir_problem* problem, int count,
                               weir_constraints_callback residuals, weir_jacobian_callback jacobian,
                               int nonzeros);

/* Sets g and its Jacobian, which has `nonzeros` triplets or is WEIR_DENSE. Needed if m > 0. With a
 * NULL jacobian, Weir uses finite differences and ignores `nonzeros`. To make them cheaper, give a
 * callback for the pattern and set the option "jacobian_approximation". */
weir_status weir_set_constraints(weir_problem* problem, weir_constraints_callback constraints,
                                 weir_jacobian_callback jacobian, int nonzeros);

/* Sets the Hessian, which has `nonzeros` triplets or is WEIR_DENSE. Without this call, or with a
 * NULL callback, Weir approximates it from the first derivatives, which takes more evaluations. */
weir_status weir_set_hessian(weir_problem* problem, weir_hessian_callback hessian, int nonzeros);

/* ---- One routine for all functions ---- */

/* The quantities, as flags that may be added up. For a fit, the objective is its residuals, and the
 * gradient their Jacobian. */
enum {
  WEIR_OBJECTIVE = 1,
  WEIR_CONSTRAINTS = 2,
  WEIR_GRADIENT = 4,
  WEIR_JACOBIAN = 8,
  WEIR_HESSIAN = 16
};

/* Stores the quantities that `wanted` flags. Weir asks for f and g together, and for their
 * derivatives together. Those arrive filled with zeros, and are laid out as for their callbacks,
 * but for the option "leading_dimension".
 *
 * `points` is 1, unless the option "batch_size" allows more. Each array then holds the points'
 * entries one point after another, and the routine may work on them in any order or at once.
 *
 * Returns `wanted`, or 1, on success. A routine that has stored the derivatives too, unasked, adds
 * their flags, and is then called only once for each point. It returns 0 where it cannot evaluate;
 * for one point of a batch, it stores NaN. */
typedef int (*weir_functions_callback)(int wanted, int points, int n, const double* x, int m,
                                       double* objective, double* constraints, double* gradient,
                                       double* jacobian, void* user_data);

/* Has the quantities that `gives` flags come from one routine, in place of their callbacks and of
 * an earlier routine. Derivatives that neither gives are approximated. `residuals` is the number of
 * a fit's residuals, or 0 for a plain objective.
 *
 * For reverse communication (weir_begin), the routine may be NULL, and `gives` may have
 * WEIR_HESSIAN. */
weir_status weir_set_functions(weir_problem* problem, int gives, int residuals,
                               weir_functions_callback routine);

/* Gives the positions of the entries of a matrix that has no callback of its own: WEIR_JACOBIAN,
 * WEIR_HESSIAN, or WEIR_GRADIENT for a fit. They are counted from the option "index_base". Such a
 * matrix is dense until this is called, and again with WEIR_DENSE as `nonzeros`. If nothing gives a
 * Jacobian's values, its pattern makes the finite differences cheaper. */
weir_status weir_set_pattern(weir_problem* problem, int matrix, int nonzeros, const int* rows,
                             const int* columns);

/* ---- Optional knowledge ---- */

/* Says which constraints are linear: linear[i] is not 0 if g_i(x) is a'x + b, for m flags. NULL
 * says that none is. The callbacks still give these rows, and each solve reads a and b from them
 * afresh. With this knowledge Weir
 *
 *   - removes the rows that are singleton, forcing, duplicate or redundant, and the variables that
 *     they fix (option "presolve"). All results are for the problem as it was posed.
 *   - moves a start that cannot be evaluated to well inside the linear rows, and then keeps to
 *     them. Where other rows are undefined, the callbacks should give NaN for those and return
 *     nonzero, so that the linear ones can be read.
 *   - proves it if the linear rows and the bounds contradict each other. The solve then returns
 *     WEIR_INFEASIBLE, and weir_last_error names a small set that is in conflict. The multipliers
 * of exactly that set are not 0.
 *
 * A solve that finds a row not to be linear returns WEIR_INVALID_PROBLEM, and names the row. */
weir_status weir_set_linear_constraints(weir_problem* problem, const int* linear);

/* Gives a name for messages to a variable or a constraint, whose index is counted from the option
 * "index_base". An empty name removes it. */
weir_status weir_set_variable_name(weir_problem* problem, int index, const char* name);
weir_status weir_set_constraint_name(weir_problem* problem, int index, const char* name);

/* Has Weir work with objective * f, variables[j] * x_j and constraints[i] * g_i, in place of the
 * scaling that it would choose. Good factors bring typical values near 1. Each is rounded down to a
 * power of two. A factor of 0, or a NULL array, leaves the choice to Weir. Callbacks, results and
 * tolerances stay in the caller's units. */
weir_status weir_set_scaling(weir_problem* problem, double objective, const double* variables,
                             const double* constraints);

/* Gives the next solve a guess of the multipliers, with the sizes and signs of
 * weir_get_multipliers. A NULL array is all zeros. */
weir_status weir_set_multipliers(weir_problem* problem, const double* constraints,
                                 const double* lower, const double* upper);

/* ---- Options ----
 *
 * The most used ones, with their defaults; weir_option_name lists all of them.
 *
 *     tol            1e-8  bound on the three residuals of an optimal point
 *     max_iter       3000  iteration limit
 *     max_wall_time  1e20  limit in seconds
 *     print_level    0     0 is silent, 1 prints a table of iterations and a summary
 *     maximize       no    "yes" maximizes f
 *     index_base     0     number of the first row and column, in patterns and in messages
 *
 * Letter case does not matter, in names or in words.
 */

/* Sets an integer or real option. */
weir_status weir_set_option_int(weir_problem* problem, const char* name, int value);

/* Sets a real option, or an integer option to a whole number. */
weir_status weir_set_option_double(weir_problem* problem, const char* name, double value);

/* Sets any option from text, such as "yes", "200", "1e-6" or "1d-6", in any locale. */
weir_status weir_set_option_string(weir_problem* problem, const char* name, const char* value);

/* The name of option number `index`, counted from 0, or NULL past the last. Static. */
const char* weir_option_name(int index);

/* A static text on an option, or NULL if the option or the field is unknown. The fields are
 * "type" ("integer", "real", "word" or "text"), "default", "values" (an interval such as "(0,
 * inf)", or the words separated by "|") and "description". */
const char* weir_option_info(const char* name, const char* field);

/* ---- Watching and stopping a solve ---- */

/* Called at the starting point and after each iteration, when the getters describe that iterate.
 * Returns nonzero to go on, or 0 to end the solve with WEIR_STOPPED. */
typedef int (*weir_iteration_callback)(weir_problem* problem, void* user_data);

/* NULL removes the callback. */
weir_status weir_set_iteration_callback(weir_problem* problem, weir_iteration_callback callback);

/* Receives one line of the log, without its line end. */
typedef void (*weir_log_callback)(const char* line, void* log_data);

/* Sends the log that "print_level" asks for to the callback; NULL sends it to standard output. */
weir_status weir_set_log_callback(weir_problem* problem, weir_log_callback callback,
                                  void* log_data);

/* Asks the running solve to end with WEIR_STOPPED and the best iterate so far. No further function
 * is evaluated, and Weir's own arithmetic ends within about 0.1 s, unless it is inside one LAPACK
 * call on a large dense matrix or the ordering of a large sparse one. If the start and its
 * derivatives have not been evaluated yet, x is untouched and the getters have no result.
 *
 * Safe from any thread and from a signal handler. It has no effect on a solve that starts later. */
weir_status weir_stop(weir_problem* problem);

/* ---- Solving ---- */

/* Solves from the n values in x, which are first moved inside their bounds.
 *
 * With a status of 0 or more, x receives the solution, or else the best point found: the feasible
 * one with the best objective or, failing that, the least infeasible. The getters then describe
 * that point. With a negative status, or if no point could be evaluated, x is untouched. After a
 * negative status, the getters still describe the result before.
 *
 * With the option "warm_start_init_point" set to "yes", a solve also starts from the last one's
 * multipliers and active set and, if its scaling still fits, its quasi-Newton model. Nothing is
 * taken from a solve that has ended as infeasible, unbounded, stalled or with a failed evaluation.
 *
 * With the option "starts" above 1, it goes on from further points, and returns the best result. */
weir_status weir_solve(weir_problem* problem, double* x, void* user_data);

/* Compares the derivatives that the callbacks give at x, first and second, with finite differences.
 * Returns WEIR_OK or WEIR_WRONG_DERIVATIVE. A check that is cut short before it finds a mistake
 * returns WEIR_EVALUATION_FAILED, WEIR_EVALUATION_LIMIT, WEIR_TIME_LIMIT or WEIR_STOPPED.
 *
 * The worst entries, including those that the pattern lacks, go to the log whatever "print_level"
 * is, and the very worst to weir_last_error. Choose an x with no zeros or symmetries, which can
 * hide a mistake. The option "derivative_test" does the same at the start of each solve. */
weir_status weir_check_derivatives(weir_problem* problem, const double* x, void* user_data);

/* ---- Reverse communication ----
 *
 * The caller's own loop evaluates what weir_set_functions has flagged:
 *
 *     status = weir_begin(problem, x, NULL);
 *     while ((status = weir_next(problem, &wanted, &points, x)) == WEIR_REQUEST) {
 *       ... evaluate at x ...
 *       weir_answer(problem, wanted, &f, g, gradient, jacobian, NULL);
 *     }
 *
 * The result has the same bits as that of weir_solve. Until weir_next has returned it, the handle
 * is in a solve. Callbacks that are set run inside weir_begin and weir_next, on the calling thread.
 */

/* Begins a solve from x. Whatever weir_solve would return comes from weir_next, errors included. */
weir_status weir_begin(weir_problem* problem, const double* x, void* user_data);

/* Returns WEIR_REQUEST, with the flags that are wanted, and the points in x, which must have room
 * for n times the option "batch_size". `points` may be NULL if that is 1. The Hessian is asked for
 * alone, with the value "objective_factor" and the array "hessian_multipliers".
 *
 * Any other status but WEIR_OUT_OF_ORDER and WEIR_INVALID_ARGUMENT is that of the solve, with x as
 * for weir_solve. After weir_stop, it may be called without an answer to the last request. */
weir_status weir_next(weir_problem* problem, int* wanted, int* points, double* x);

/* Answers the request. `stored` and the arrays are the result and the arrays of a
 * weir_functions_callback. An array that is not flagged, in `stored` or as wanted, may be NULL. */
weir_status weir_answer(weir_problem* problem, int stored, const double* objective,
                        const double* constraints, const double* gradient, const double* jacobian,
                        const double* hessian);

/* ---- Results ----
 *
 * The getters describe the point that the last solve returned or, during a solve, the latest
 * iterate, in the caller's own units. Where there is no such point they return WEIR_NO_RESULT.
 */

/* What the last weir_solve returned; WEIR_NO_RESULT before the first and WEIR_BUSY during one. */
weir_status weir_get_status(const weir_problem* problem);

/* f(x), or NaN if there is no result. */
double weir_get_objective(const weir_problem* problem);

/* Stores the n values of x. */
weir_status weir_get_variables(const weir_problem* problem, double* x);

/* Stores the m values of g(x). */
weir_status weir_get_constraints(const weir_problem* problem, double* values);

/* Stores the m multipliers y of the constraints, and the n multipliers z_L and z_U of the lower and
 * upper variable bounds. A NULL array is skipped. At a solution
 *
 *     grad f + J' y - z_L + z_U = 0.
 *
 * When minimizing, z_L and z_U are at least 0, and y_i is positive at an upper bound and negative
 * at a lower. When maximizing, the equation is the same and all those signs are reversed. */
weir_status weir_get_multipliers(const weir_problem* problem, double* constraints, double* lower,
                                 double* upper);

/* After WEIR_INFEASIBLE, stores a small set of bounds and constraints that cannot hold together, as
 * n weights z of the variables and m weights y of the constraints. A NULL array is skipped. A
 * weight is 0 outside the set, positive if the upper bound is in it and negative if the lower is,
 * also when maximizing. The largest |y_i| is 1, and J' y + z is about 0 at the returned point.
 *
 * The set holds to first order at that point, and everywhere if weir_last_error says that linear
 * constraints are in conflict. After any other status, and during a solve, this returns
 * WEIR_NO_RESULT. */
weir_status weir_get_conflict(const weir_problem* problem, double* variables, double* constraints);

/* Stores how the last solve's solution changes, to first order, when bounds move. Both bounds of
 * variable j move by variable_changes[j], and those of constraint i by constraint_changes[i]; NULL
 * is no change. To ask about a parameter, make it a fixed variable. x receives the n changes of the
 * variables, and the next three those of the arrays of weir_get_multipliers. A NULL one is skipped.
 *
 * The first call after a solve evaluates the derivatives, passing user_data, and factors one
 * matrix; later calls take one linear solve, or a few. So make the first before your data, bounds
 * or functions change. Where it needs finite differences, it moves each fixed variable by up to
 * 1e-4 of its value, or by up to 1e-4 if so small a move does not change the functions. This is the
 * one exception to the rule that callbacks stay inside the bounds.
 *
 * Returns WEIR_ONE_SIDED if the change meets a bound that is active with a zero multiplier. If
 * active constraints are dependent or the solution is not isolated, it returns WEIR_NOT_UNIQUE with
 * one possible answer, or WEIR_NO_SENSITIVITY and stores nothing if there is none. In all three
 * cases weir_last_error names the item. Unlike the other getters, it may not be called during a
 * solve. */
weir_status weir_get_sensitivity(weir_problem* problem, const double* variable_changes,
                                 const double* constraint_changes, double* x, double* constraints,
                                 double* lower, double* upper, void* user_data);

/* Stores the result with this name in *value. The three residuals measure each row and variable by
 * terms of its own. With maximum norms, and t = |J|'|y|:
 *
 *   a variable's size is 1, and a row's is max(1, min(|grad g_i|, sum_j |J_ij x_j|));
 *   the size of entry j of the gradient is G_j = max(1, min(|grad f|, |df/dx_j| + t_j)).
 *   In a fit, t also has the residuals' terms |dr/dx|'|r|, and G_j is at least those.
 *
 *   "feasibility"      the largest violation of a bound, over max(size, |bound|)
 *   "stationarity"     the largest |grad f + J' y - z_L + z_U|_j / G_j, less an allowance for
 *                      rounding of min(1e-12 (t + |H||x|)_j / G_j, 1e-3). The sum's own rounding
 *                      error is added first, so that huge multipliers prove nothing
 *   "complementarity"  the largest min(distance * |multiplier|, gap * share). The distance is to
 *                      the multiplier's bound, gap = min(1, distance / max(size, |bound|)), and
 *                      share is the largest of the multiplier's terms over their G_j, at most 1
 *
 * "constraint_violation" is the largest violation of a constraint's bound, as it is.
 * "feasible" is 1 if the point holds its constraints as closely as an optimal one must, and else 0.
 * After a limit, it tells whether the point can be used.
 * "objective_noise" is the standard deviation of f that Weir has allowed for, or 0.
 * "objective_scaling" is the factor by which Weir has scaled f; it is negative when maximizing.
 *
 * Of the step that led to the point:
 *
 *   "step_norm"        the largest entry of the search direction
 *   "step_size"        the share of that direction that was taken
 *   "trials"           the number of points tried
 *   "penalty"          the penalty parameter or, for "interior-point", the barrier parameter
 *   "regularization"   the most that was added to the Hessian's eigenvalues
 *
 * Of the solve so far; these need no point, and are 0 before the first solve:
 *
 *   "iterations", "seconds", "objective_evaluations", "gradient_evaluations",
 *   "constraint_evaluations", "jacobian_evaluations", "hessian_evaluations",
 *   "replayed_evaluations" (those of the above that the "evaluation_file" has answered),
 *   "requested_points" (of all requests to one routine, or in reverse communication),
 *   "linear_programs" (steering problems that were solved by GLPK),
 *   "starts" (those that were begun), "minima" (the distinct ones that they found)
 *
 * "objective_factor" is that of a waiting request for the Hessian. "batch_size" and
 * "leading_dimension" are those options, which set the sizes of a request's arrays. */
weir_status weir_get_value(const weir_problem* problem, const char* name, double* value);

/* Stores the array with this name in values, whose length must be given:
 *
 *   "gradient"             n  grad f
 *   "lagrangian_gradient"  n  grad f + J' y - z_L + z_U
 *   "variable_scaling"     n  the factors in use, as for weir_set_scaling
 *   "constraint_scaling"   m
 *   "minima_objectives"    minima      the best first
 *   "minima_variables"     minima * n  the x of each in turn
 *   "hessian_multipliers"  m  of a waiting request for the Hessian
 *
 * Of a problem without an objective:
 *
 *   "jacobian"  nonzeros, or m * n: as "residual_jacobian" below, and 0 in a row that the presolve
 *               has turned into a bound
 *
 * Of a fit:
 *
 *   "residuals"            count
 *   "residual_jacobian"    nonzeros, or count * n: the entry at each position, in the order of the
 *                                 callback; 0 for a fixed variable
 *   "covariance"           n * n  s^2 (J'J)^-1 along the active bounds and constraints, where s^2
 *                                 is the sum of squares over the degrees of freedom
 *   "standard_errors"      n      the square roots of its diagonal
 *
 * The standard error is 0 for a variable that is fixed or on a bound. It is infinite for one that
 * the data do not determine, whose covariances are NaN. These two need n <= 1000. */
weir_status weir_get_array(const weir_problem* problem, const char* name, int length,
                           double* values);

#ifdef __cplusplus
}
#endif

#endif
