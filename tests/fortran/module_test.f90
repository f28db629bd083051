! Minimizes |x|^2 subject to x1 + 2 x2 = 5 and x3 >= 1, as constraints. The solution is (1, 2, 1),
! with f = 6 and multipliers (-2, -2). The Jacobian is not square, so its order matters.
module projection
  use weir, dp => weir_real
  implicit none
contains

  logical function objective(x, new_x, value, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: value
    class(*), intent(inout) :: user_data
    value = sum(x**2)
    objective = .true.
  end function

  logical function gradient(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    values = 2 * x
    gradient = .true.
  end function

  logical function constraints(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    values = [x(1) + 2 * x(2), x(3)]
    constraints = .true.
  end function

  logical function dense_jacobian(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    values(1, 1:2) = [1, 2]
    values(2, 3) = 1
    dense_jacobian = .true.
  end function

  logical function sparse_jacobian(x, new_x, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    values = [1, 2, 1]
    sparse_jacobian = .true.
  end function

  logical function dense_hessian(x, new_x, factor, y, new_y, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(in) :: factor, y(:)
    logical, intent(in) :: new_y
    real(dp), intent(inout) :: values(:, :)
    integer :: j
    class(*), intent(inout) :: user_data
    do j = 1, 3
      values(j, j) = 2 * factor
    end do
    dense_hessian = .true.
  end function

  logical function sparse_hessian(x, new_x, factor, y, new_y, values, user_data)
    real(dp), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(dp), intent(in) :: factor, y(:)
    logical, intent(in) :: new_y
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    values = 2 * factor
    sparse_hessian = .true.
  end function

  logical function stopper(problem, user_data)
    type(weir_problem), intent(in) :: problem
    class(*), intent(inout) :: user_data
    select type (user_data)
    type is (integer)
      user_data = weir_set_hessian(problem)
    end select
    stopper = weir_stop(problem) == WEIR_OK
  end function

  subroutine count_letters(line, log_data)
    character(*), intent(in) :: line
    class(*), intent(inout) :: log_data
    select type (log_data)
    type is (integer)
      log_data = log_data + len(line)
    end select
  end subroutine

end module

program module_test
  use projection
  implicit none
  type(weir_problem) :: p
  real(dp), parameter :: uneven(3) = [0.7d0, 1.3d0, 2.9d0]
  real(dp) :: x(3), y(2), z(3), value
  integer, target :: letters = 0
  integer :: seen = 0

  p = weir_create(3, 2)
  call expect(weir_get_status(p) == WEIR_NO_RESULT, 'a new handle has no result')
  call ok(weir_set_variable_bounds(p, upper=[9d0, 9d0, 9d0]))
  call ok(weir_set_constraint_bounds(p, [5d0, 1d0], [5d0, WEIR_INFINITY]))
  call ok(weir_set_objective(p, objective))
  call ok(weir_set_constraints(p, constraints))
  call solves('without derivatives')
  call ok(weir_set_objective(p, objective, gradient))
  call ok(weir_set_constraints(p, constraints, dense_jacobian))
  call ok(weir_set_hessian(p, dense_hessian))
  call ok(weir_set_option(p, 'dense_order', 'row-major'))
  call ok(weir_check_derivatives(p, uneven))
  call solves('dense matrices are always column-major')
  call ok(weir_set_constraints(p, constraints, rows=[1, 1, 2], columns=[1, 2, 3]))
  call solves('a pattern without values')
  call ok(weir_get_value(p, 'jacobian_evaluations', value))
  call expect(value == 0, 'a bare pattern is not asked for values')
  call ok(weir_set_option(p, 'jacobian_approximation', 'exact'))
  call expect(weir_solve(p, x) == WEIR_EVALUATION_FAILED, 'a bare pattern has no exact values')
  call ok(weir_set_constraints(p, constraints, rows=[1, 1, 2], columns=[1, 2, 4]))
  call expect(weir_solve(p, x) == WEIR_INVALID_PROBLEM, 'a bare pattern is read')
  call ok(weir_set_constraints(p, constraints, sparse_jacobian, [1, 1, 2], [2, 1, 3]))
  call expect(weir_check_derivatives(p, uneven) == WEIR_WRONG_DERIVATIVE, 'swapped entries')
  call expect(index(weir_last_error(p), 'constraint 1 and variable') > 0, 'the entry is named')
  call expect(weir_check_derivatives(p, uneven(:2)) == WEIR_INVALID_ARGUMENT, 'a short point')
  call ok(weir_set_constraints(p, constraints, sparse_jacobian, [1, 1, 2], [1, 2, 3]))
  call ok(weir_set_hessian(p, sparse_hessian, [1, 2, 3, 99], [1, 2, 3, 99], nonzeros=3))
  call ok(weir_set_scaling(p, variables=[2d0, 4d0, 8d0]))
  call expect(weir_set_linear_constraints(p, [.true.]) == WEIR_INVALID_ARGUMENT, 'too few flags')
  call ok(weir_set_linear_constraints(p, [.true., .true.]))
  call ok(weir_set_multipliers(p, [-2d0, -2d0]))
  call ok(weir_set_option(p, 'tol   ', 1d-9))
  call solves('sparse patterns count from 1')
  call ok(weir_get_sensitivity(p, constraint_changes=[5d0, 1d0], x=z, constraints=y))
  call expect(all(abs([z - [1, 2, 1], y + 2]) < 1d-8), 'the solution is in proportion to the bounds')
  call expect(weir_get_conflict(p, z, y) == WEIR_NO_RESULT, 'an optimum has no conflict')
  call expect(weir_get_conflict(p, variables=y) == WEIR_INVALID_ARGUMENT, 'too few weights')
  call ok(weir_get_variables(p, z(3:1:-1)))
  call expect(all(z(3:1:-1) == x), 'an array section receives results')
  call ok(weir_get_constraints(p, y))
  call expect(all(abs(y - [5, 1]) < 1d-7), 'constraint values')
  call ok(weir_get_array(p, 'variable_scaling', z))
  call expect(all(z == [2, 4, 8]), 'scaling')
  call ok(weir_get_value(p, 'hessian_evaluations', value))
  call expect(value > 0, 'the Hessian is used')

  call ok(weir_set_variable_name(p, 3, 'last'))
  call ok(weir_set_constraint_name(p, 2, 'last'))
  call expect(weir_solve(p, y) == WEIR_INVALID_ARGUMENT, 'a short array is refused')
  call expect(weir_last_error(p) == 'x has 2 elements, but needs 3', 'the refusal has its text')
  call expect(weir_set_option(p, 'nonsense', 1) == WEIR_UNKNOWN_NAME, 'an unknown option')
  call expect(index(weir_last_error(p), 'nonsense') > 0, 'the latest error is the one told')
  call expect(weir_set_hessian(p, sparse_hessian, [1], [1, 2]) < 0, 'an uneven pattern')
  call expect(weir_status_text(WEIR_OK) == 'optimal', 'status text')
  call expect(index(weir_version(), '.') > 1, 'version')
  call expect(weir_option_name(0) == '', 'there is no option 0')
  call expect(weir_option_info(weir_option_name(1), 'type') /= '', 'options count from 1')

  call ok(weir_set_option(p, 'print_level', 1))
  call ok(weir_set_log_callback(p, count_letters, letters))
  call ok(weir_set_iteration_callback(p, stopper))
  x = 7
  call expect(weir_solve(p, x, seen) == WEIR_STOPPED, 'a callback stops the solve')
  call expect(seen == WEIR_BUSY .and. letters > 0, 'callbacks get their data')
  call ok(weir_set_iteration_callback(p))
  call solves('refused calls changed nothing')
  call fits()
  call solves_equations()
  call ok(weir_free(p))
  call ok(weir_free(p))
  call expect(weir_set_objective(p, objective) == WEIR_INVALID_ARGUMENT, 'a freed handle')

contains

  subroutine expect(holds, behaviour)
    logical, intent(in) :: holds
    character(*), intent(in) :: behaviour
    if (.not. holds) error stop behaviour//': '//weir_last_error(p)
  end subroutine

  ! Takes the two rows as residuals, which can vanish together.
  subroutine fits()
    real(dp) :: residuals(2)
    integer :: form
    call ok(weir_free(p))
    p = weir_create(3, 0)
    do form = 1, 4
      if (form == 1) call ok(weir_set_residuals(p, 2, constraints, dense_jacobian))
      if (form == 2) call ok(weir_set_residuals(p, 2, constraints, rows=[1, 1, 2], columns=[1, 2, 3]))
      if (form == 3) call ok(weir_set_residuals(p, 2, constraints, sparse_jacobian, [1, 1, 2], [1, 2, 3]))
      if (form == 4) call ok(weir_set_residuals(p, 2, constraints))
      x = 7
      call expect(weir_solve(p, x) == WEIR_OK, 'a fit')
      call ok(weir_get_array(p, 'residuals', residuals))
      call expect(all(abs([residuals, x(1) + 2 * x(2), x(3)]) < 1d-7), 'the residuals vanish')
    end do
  end subroutine

  ! With x1 fixed at 3, the two rows as equations leave only (3, 1, 4).
  subroutine solves_equations()
    call ok(weir_free(p))
    p = weir_create(3, 2)
    call ok(weir_set_variable_bounds(p, [3d0, -9d0, -9d0], [3d0, 9d0, 9d0]))
    call ok(weir_set_constraint_bounds(p, [5d0, 4d0], [5d0, 4d0]))
    call ok(weir_set_constraints(p, constraints, dense_jacobian))
    x = 7
    call expect(weir_solve(p, x) == WEIR_OK, 'no objective is needed')
    call expect(all(abs(x - [3, 1, 4]) < 1d-7), 'the equations hold')
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    call expect(status == WEIR_OK, 'a call failed')
  end subroutine

  subroutine solves(behaviour)
    character(*), intent(in) :: behaviour
    x = 7
    call expect(weir_solve(p, x) == WEIR_OK, behaviour)
    call ok(weir_get_multipliers(p, constraints=y))
    call expect(all(abs([x - [1, 2, 1], y + 2]) < 1d-5), behaviour)
    call expect(abs(weir_get_objective(p) - 6) < 1d-6, behaviour)
  end subroutine

end program
