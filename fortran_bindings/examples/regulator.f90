! A large sparse problem: the optimal control of an integrator,
!
!     minimize    the integral over [0, 1] of y^2 + u^2
!     subject to  y' = u,   y(0) = 1,
!
! whose least cost is tanh(1). Usage: regulator [variables]
!
! Step k has the variables y and u at 2k - 1 and 2k, and one row, Euler's rule. The objective is
! summed without the step length, so that the residuals mean the same on every grid.
module regulator_functions
  use weir, only: dp => weir_real
  implicit none

contains

  logical function objective(x, new_x, value, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: value
    class(*), intent(inout) :: user_data
    value = sum(x(:size(x) - 1)**2)
    objective = .true.
  end function

  logical function gradient(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    values = 2 * x
    values(size(x)) = 0
    gradient = .true.
  end function

  logical function constraints(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    values = size(values) * (x(3::2) - x(1:size(x) - 2:2)) - x(2::2)
    constraints = .true.
  end function

  logical function jacobian(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    values(1::3) = -(size(x) / 2)
    values(2::3) = -1
    values(3::3) = size(x) / 2
    jacobian = .true.
  end function

  logical function hessian(x, new_x, factor, y, new_y, values, user_data)
    real(dp), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    values = 2 * factor
    hessian = .true.
  end function

end module

program regulator
  use weir
  use regulator_functions
  implicit none
  type(weir_problem) :: problem
  real(dp), allocatable :: x(:), lower(:), upper(:)
  character(20) :: argument = '10000'
  integer :: wanted, steps, n, k, error

  if (command_argument_count() > 0) call get_command_argument(1, argument)
  read (argument, *, iostat=error) wanted
  if (error /= 0) wanted = 0
  if (wanted < 2 .or. wanted > 100000000) error stop 'usage: regulator [variables], from 2 to 100000000'
  steps = wanted / 2
  n = 2 * steps + 1
  x = spread(0.0_dp, 1, n)
  lower = [1.0_dp, spread(-WEIR_INFINITY, 1, n - 1)]
  upper = [1.0_dp, spread(WEIR_INFINITY, 1, n - 1)]

  problem = weir_create(n, steps)
  call check(weir_set_variable_bounds(problem, lower, upper))
  call check(weir_set_constraint_bounds(problem, x(:steps), x(:steps)))
  call check(weir_set_objective(problem, objective, gradient))
  call check(weir_set_constraints(problem, constraints, jacobian, [(k, k, k, k=1, steps)], &
                                  [(2 * k - 1, 2 * k, 2 * k + 1, k=1, steps)]))
  call check(weir_set_hessian(problem, hessian, [(k, k=1, n - 1)], [(k, k=1, n - 1)]))
  call check(weir_solve(problem, x))
  print '("cost ", f6.4, " with ", i0, " variables")', weir_get_objective(problem) / steps, n
  call check(weir_free(problem))
  deallocate (x, lower, upper)

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= WEIR_OK) error stop weir_last_error(problem)
  end subroutine

end program
