! Problem 71 of Hock and Schittkowski, with dense first and second derivatives:
!
!     minimize    x1 x4 (x1 + x2 + x3) + x3
!     subject to  x1 x2 x3 x4 >= 25,   x1^2 + x2^2 + x3^2 + x4^2 = 40,   1 <= x <= 5
module hs071_functions
  use weir, only: dp => weir_real
  implicit none

  ! Any variable can be the user data.
  type :: tally
    integer :: evaluations = 0
  end type

contains

  logical function objective(x, new_x, value, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: value
    class(*), intent(inout) :: user_data
    select type (user_data)
    type is (tally)
      user_data%evaluations = user_data%evaluations + 1
    end select
    value = x(1) * x(4) * sum(x(1:3)) + x(3)
    objective = .true.
  end function

  logical function gradient(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    values = [x(4) * (x(1) + sum(x(1:3))), x(1) * x(4), x(1) * x(4) + 1, x(1) * sum(x(1:3))]
    gradient = .true.
  end function

  logical function constraints(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    values = [product(x), sum(x**2)]
    constraints = .true.
  end function

  ! Dividing by x is safe: no callback sees a point outside the bounds.
  logical function jacobian(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    values(1, :) = product(x) / x
    values(2, :) = 2 * x
    jacobian = .true.
  end function

  ! The lower triangle of the Hessian of factor * f + y(1) * g1 + y(2) * g2.
  logical function hessian(x, new_x, factor, y, new_y, values, user_data)
    real(dp), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    integer :: j
    values(:, 1) = factor * [2 * x(4), x(4), x(4), x(1) + sum(x(1:3))]
    values(4, 2:3) = factor * x(1)
    do j = 1, 4
      values(j, j) = values(j, j) + 2 * y(2)
      values(j + 1:, j) = values(j + 1:, j) + y(1) * product(x) / (x(j) * x(j + 1:))
    end do
    hessian = .true.
  end function

end module

program hs071
  use weir
  use hs071_functions
  implicit none
  type(weir_problem) :: problem
  type(tally) :: counts
  real(dp) :: x(4) = [1, 5, 5, 1]

  problem = weir_create(n=4, m=2)
  call check(weir_set_variable_bounds(problem, spread(1.0_dp, 1, 4), spread(5.0_dp, 1, 4)))
  call check(weir_set_constraint_bounds(problem, [25.0_dp, 40.0_dp], [WEIR_INFINITY, 40.0_dp]))
  call check(weir_set_objective(problem, objective, gradient))
  call check(weir_set_constraints(problem, constraints, jacobian))
  call check(weir_set_hessian(problem, hessian))
  call check(weir_set_option(problem, 'max_iter', 100))
  call check(weir_solve(problem, x, counts))
  print '("f = ", f0.5, " at x = (", 3(f0.5, ", "), f0.5, ")")', weir_get_objective(problem), x
  print '(i0, " evaluations of f")', counts%evaluations
  call check(weir_free(problem))

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= WEIR_OK) error stop weir_last_error(problem)
  end subroutine

end program
