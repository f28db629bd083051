! The module weir: weir.h with Fortran strings, arrays and optional arguments. Indices count from 1
! and dense matrices are column-major. The functions have the names and meanings of weir.h.
!
! This is the only file to compile; it includes the others. To bind one more function, write it
! beside its kin, with its C interface inside it, and add its name to the public list.
module weir
  use, intrinsic :: iso_c_binding
  implicit none
  private

  include 'weir.inc'
  public :: WEIR_OK, WEIR_ACCEPTABLE, WEIR_INFEASIBLE, WEIR_UNBOUNDED, WEIR_ITERATION_LIMIT, &
            WEIR_TIME_LIMIT, WEIR_STOPPED, WEIR_STALLED, WEIR_EVALUATION_FAILED, &
            WEIR_WRONG_DERIVATIVE, WEIR_NOISE_LIMITED, WEIR_EVALUATION_LIMIT, &
            WEIR_ONE_SIDED, WEIR_NOT_UNIQUE, WEIR_NO_SENSITIVITY, &
            WEIR_INVALID_ARGUMENT, WEIR_INVALID_PROBLEM, WEIR_UNKNOWN_NAME, WEIR_INVALID_OPTION, &
            WEIR_TOO_LARGE, WEIR_OUT_OF_MEMORY, WEIR_BUSY, WEIR_NO_RESULT, WEIR_CALLBACK_THREW, &
            WEIR_INTERNAL_ERROR, WEIR_DENSE, WEIR_REQUEST, WEIR_OUT_OF_ORDER, WEIR_FILE_ERROR, &
            WEIR_OBJECTIVE, WEIR_CONSTRAINTS, WEIR_GRADIENT, WEIR_JACOBIAN, WEIR_HESSIAN

  public :: weir_create, weir_free, weir_last_error, weir_status_text, weir_version, weir_stop, &
            weir_solve, weir_check_derivatives
  public :: weir_set_objective, weir_set_residuals, weir_set_constraints, weir_set_hessian, &
            weir_set_iteration_callback, weir_set_log_callback
  public :: weir_set_functions, weir_set_pattern, weir_begin, weir_next, weir_answer, &
            weir_functions_callback
  public :: weir_set_variable_bounds, weir_set_constraint_bounds, weir_set_variable_name, &
            weir_set_constraint_name, weir_set_scaling, weir_set_multipliers, &
            weir_set_linear_constraints
  public :: weir_set_option, weir_set_option_int, weir_set_option_double, weir_set_option_string, &
            weir_option_name, weir_option_info
  public :: weir_get_status, weir_get_objective, weir_get_variables, weir_get_constraints, &
            weir_get_multipliers, weir_get_value, weir_get_array, weir_get_sensitivity, &
            weir_get_conflict
  public :: weir_objective_callback, weir_gradient_callback, weir_constraints_callback, &
            weir_jacobian_callback, weir_sparse_jacobian_callback, weir_hessian_callback, &
            weir_sparse_hessian_callback, weir_iteration_callback, weir_log_callback

  ! The kind of every real argument.
  integer, parameter, public :: weir_real = c_double
  ! As a bound, with either sign: no bound.
  real(weir_real), parameter, public :: WEIR_INFINITY = huge(1.0_weir_real)

  ! A handle. A copy refers to the same problem, as a copy of a C pointer does.
  type, public :: weir_problem
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: n = 0, m = 0
    type(problem_state), pointer :: state => null()
  end type

  ! The callbacks return true on success. user_data is the variable that was given to weir_solve.
  abstract interface
    logical function weir_objective_callback(x, new_x, value, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:)
      logical, intent(in) :: new_x
      real(weir_real), intent(out) :: value
      class(*), intent(inout) :: user_data
    end function

    logical function weir_gradient_callback(x, new_x, gradient, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:)
      logical, intent(in) :: new_x
      real(weir_real), intent(out) :: gradient(:)
      class(*), intent(inout) :: user_data
    end function

    logical function weir_constraints_callback(x, new_x, values, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:)
      logical, intent(in) :: new_x
      real(weir_real), intent(out) :: values(:)
      class(*), intent(inout) :: user_data
    end function

    ! values(i, j), which arrives as zero, is the derivative of g(i) by x(j).
    logical function weir_jacobian_callback(x, new_x, values, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:)
      logical, intent(in) :: new_x
      real(weir_real), intent(inout) :: values(:, :)
      class(*), intent(inout) :: user_data
    end function

    ! values(k), which arrives as zero, is the entry at (rows(k), columns(k)).
    logical function weir_sparse_jacobian_callback(x, new_x, values, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:)
      logical, intent(in) :: new_x
      real(weir_real), intent(inout) :: values(:)
      class(*), intent(inout) :: user_data
    end function

    ! Only values(i, j) with i >= j are read.
    logical function weir_hessian_callback(x, new_x, objective_factor, multipliers, &
                                           new_multipliers, values, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:), objective_factor, multipliers(:)
      logical, intent(in) :: new_x, new_multipliers
      real(weir_real), intent(inout) :: values(:, :)
      class(*), intent(inout) :: user_data
    end function

    logical function weir_sparse_hessian_callback(x, new_x, objective_factor, multipliers, &
                                                  new_multipliers, values, user_data)
      import :: weir_real
      real(weir_real), intent(in) :: x(:), objective_factor, multipliers(:)
      logical, intent(in) :: new_x, new_multipliers
      real(weir_real), intent(inout) :: values(:)
      class(*), intent(inout) :: user_data
    end function

    ! The last index of each array is that of the point. gradient(i, j, k) and jacobian(i, j, k) are
    ! derivatives by x(j); a sparse matrix has its entries in one column. Returns the flags of what
    ! it has stored, or 0 where it cannot evaluate.
    integer function weir_functions_callback(wanted, x, objective, constraints, gradient, jacobian, &
                                             user_data)
      import :: weir_real
      integer, intent(in) :: wanted
      real(weir_real), intent(in) :: x(:, :)
      real(weir_real), intent(inout) :: objective(:, :), constraints(:, :), gradient(:, :, :), &
                                        jacobian(:, :, :)
      class(*), intent(inout) :: user_data
    end function

    ! Returns true to go on.
    logical function weir_iteration_callback(problem, user_data)
      import :: weir_problem
      type(weir_problem), intent(in) :: problem
      class(*), intent(inout) :: user_data
    end function

    subroutine weir_log_callback(line, log_data)
      character(*), intent(in) :: line
      class(*), intent(inout) :: log_data
    end subroutine
  end interface

  interface weir_set_constraints
    module procedure set_dense_constraints, set_sparse_constraints
  end interface

  interface weir_set_residuals
    module procedure set_dense_residuals, set_sparse_residuals
  end interface

  interface weir_set_hessian
    module procedure set_dense_hessian, set_sparse_hessian
  end interface

  interface weir_set_option
    module procedure weir_set_option_int, weir_set_option_double, weir_set_option_string
  end interface

  ! Stands in for user data that was not given.
  type :: no_data
  end type

  ! The constraints, or a fit's residuals. Of a dense and a sparse callback, at most one is associated.
  type :: vector_function
    procedure(weir_constraints_callback), pointer, nopass :: values => null()
    procedure(weir_jacobian_callback), pointer, nopass :: dense_jacobian => null()
    procedure(weir_sparse_jacobian_callback), pointer, nopass :: sparse_jacobian => null()
    integer, allocatable :: pattern(:, :)  ! rows, then columns
    logical :: pattern_only = .false.  ! the Jacobian has a pattern, but no callback
  end type

  ! The user data of the C callbacks.
  type :: running_solve
    type(weir_problem) :: problem
    class(*), pointer :: user_data
  end type

  ! What the C handle cannot hold.
  type :: problem_state
    procedure(weir_objective_callback), pointer, nopass :: objective => null()
    procedure(weir_gradient_callback), pointer, nopass :: gradient => null()
    type(vector_function) :: constraints, residuals
    procedure(weir_hessian_callback), pointer, nopass :: dense_hessian => null()
    procedure(weir_sparse_hessian_callback), pointer, nopass :: sparse_hessian => null()
    procedure(weir_iteration_callback), pointer, nopass :: iteration => null()
    procedure(weir_log_callback), pointer, nopass :: log => null()
    integer, allocatable :: hessian_pattern(:, :)
    procedure(weir_functions_callback), pointer, nopass :: routine => null()
    ! Of the routine or of the caller's loop. The matrices are indexed by their flags' bits.
    integer :: gives = 0, residual_count = 0, nonzeros(2:4) = WEIR_DENSE
    ! Of reverse communication, and its latest request.
    type(running_solve) :: reverse
    integer :: wanted = 0, points = 0
    class(*), pointer :: log_data => null()
    type(no_data) :: nothing
    character(:), allocatable :: refusal  ! set while the latest error is the module's own
  end type

contains

  include 'weir_arguments.inc'
  include 'weir_handles.inc'
  include 'weir_relays.inc'
  include 'weir_callbacks.inc'
  include 'weir_requests.inc'
  include 'weir_setters.inc'
  include 'weir_getters.inc'

end module
