/* The outcomes of a solve in Weir's drop-in, under Ipopt's names and numbers. Each comment names
 * what gives the value; one without a comment is never returned.
 *
 * This file has no guard, since C includes it globally and C++ in the namespace Ipopt. */

enum ApplicationReturnStatus {
  Solve_Succeeded = 0,                    /* WEIR_OK */
  Solved_To_Acceptable_Level = 1,         /* WEIR_ACCEPTABLE, WEIR_NOISE_LIMITED */
  Infeasible_Problem_Detected = 2,        /* WEIR_INFEASIBLE */
  Search_Direction_Becomes_Too_Small = 3, /* WEIR_STALLED */
  Diverging_Iterates = 4,                 /* WEIR_UNBOUNDED, or x past diverging_iterates_tol */
  User_Requested_Stop = 5,                /* WEIR_STOPPED */
  Feasible_Point_Found = 6,
  Maximum_Iterations_Exceeded = -1, /* WEIR_ITERATION_LIMIT, WEIR_EVALUATION_LIMIT */
  Restoration_Failed = -2,
  Error_In_Step_Computation = -3,
  Maximum_CpuTime_Exceeded = -4,  /* WEIR_TIME_LIMIT, by "max_cpu_time" */
  Maximum_WallTime_Exceeded = -5, /* WEIR_TIME_LIMIT, by "max_wall_time" */
  Not_Enough_Degrees_Of_Freedom = -10,
  Invalid_Problem_Definition = -11, /* WEIR_INVALID_ARGUMENT, WEIR_INVALID_PROBLEM, WEIR_BUSY */
  Invalid_Option = -12,             /* a bad option; the Hessian's pattern is refused */
  Invalid_Number_Detected = -13,    /* WEIR_EVALUATION_FAILED; every Hessian failed */
  Unrecoverable_Exception = -100,   /* the Jacobian's pattern is refused; an IpoptException */
  NonIpopt_Exception_Thrown = -101, /* WEIR_CALLBACK_THREW */
  Insufficient_Memory = -102,       /* WEIR_OUT_OF_MEMORY, WEIR_TOO_LARGE */
  Internal_Error = -199             /* WEIR_INTERNAL_ERROR */
};

/* The first argument of the intermediate callback. Weir always passes RegularMode. */
enum AlgorithmMode { RegularMode = 0, RestorationPhaseMode = 1 };
