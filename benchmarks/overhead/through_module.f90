! The route through the module weir; see routes.h.
module module_route
  use, intrinsic :: iso_c_binding
  use weir
  implicit none
  private

  type :: trace_holder
    type(c_ptr) :: address
  end type

  abstract interface
    subroutine formula(x, values) bind(c)
      import
      real(c_double) :: x(*), values(*)
    end subroutine
  end interface
  procedure(formula), bind(c) :: hs071_gradient, hs071_constraints, hs071_jacobian

  interface
    subroutine hs071_objective(x, value, trace) bind(c)
      import
      real(c_double) :: x(*), value
      type(c_ptr), value :: trace
    end subroutine
    subroutine hs071_hessian(x, factor, y, values) bind(c)
      import
      real(c_double) :: x(*), y(*), values(*)
      real(c_double), value :: factor
    end subroutine
  end interface

contains

  logical function objective(x, new_x, value, trace)
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(c_double), intent(out) :: value
    class(*), intent(inout) :: trace
    select type (trace)
    type is (trace_holder)
      call hs071_objective(x, value, trace%address)
    end select
    objective = .true.
  end function

  logical function gradient(x, new_x, values, trace)
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(c_double), intent(out) :: values(:)
    class(*), intent(inout) :: trace
    call hs071_gradient(x, values)
    gradient = .true.
  end function

  logical function constraints(x, new_x, values, trace)
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(c_double), intent(out) :: values(:)
    class(*), intent(inout) :: trace
    call hs071_constraints(x, values)
    constraints = .true.
  end function

  logical function jacobian(x, new_x, values, trace)
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(c_double), intent(inout) :: values(:)
    class(*), intent(inout) :: trace
    call hs071_jacobian(x, values)
    jacobian = .true.
  end function

  logical function hessian(x, new_x, factor, y, new_y, values, trace)
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(c_double), intent(in) :: factor, y(:)
    logical, intent(in) :: new_y
    real(c_double), intent(inout) :: values(:)
    class(*), intent(inout) :: trace
    call hs071_hessian(x, factor, y, values)
    hessian = .true.
  end function

  integer(c_int) function through_module(trace) bind(c)
    type(c_ptr), value :: trace
    real(c_double), parameter :: lower(4) = 1, upper(4) = 5
    type(weir_problem) :: problem
    type(trace_holder) :: holder
    real(c_double) :: x(4)
    integer :: statuses(7)
    x = [1, 5, 5, 1]
    holder%address = trace
    problem = weir_create(4, 2)
    statuses(1) = weir_set_variable_bounds(problem, lower, upper)
    statuses(2) = weir_set_constraint_bounds(problem, [25d0, 40d0], [WEIR_INFINITY, 40d0])
    statuses(3) = weir_set_objective(problem, objective, gradient)
    statuses(4) = weir_set_constraints(problem, constraints, jacobian, [1, 1, 1, 1, 2, 2, 2, 2], &
                                       [1, 2, 3, 4, 1, 2, 3, 4])
    statuses(5) = weir_set_hessian(problem, hessian, [1, 2, 2, 3, 3, 3, 4, 4, 4, 4], &
                                   [1, 1, 2, 1, 2, 3, 1, 2, 3, 4])
    statuses(6) = weir_solve(problem, x, holder)
    statuses(7) = weir_free(problem)
    through_module = count(statuses /= WEIR_OK)
  end function

end module
