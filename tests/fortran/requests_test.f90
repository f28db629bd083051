! One routine, batches and reverse communication through the module, with 4- or 8-byte integers. The
! problem is to find the point of the unit disc that is nearest to (3, 4), which is (0.6, 0.8).
module disc
  use weir
  implicit none
  integer :: largest_batch = 0
contains
  integer function functions(wanted, x, objective, constraints, gradient, jacobian, user_data)
    integer, intent(in) :: wanted
    real(weir_real), intent(in) :: x(:, :)
    real(weir_real), intent(inout) :: objective(:, :), constraints(:, :), gradient(:, :, :), &
                                      jacobian(:, :, :)
    class(*), intent(inout) :: user_data
    integer :: k
    largest_batch = max(largest_batch, size(x, 2))
    do k = 1, size(x, 2)
      objective(1, k) = sum((x(:, k) - [3, 4])**2)
      constraints(1, k) = sum(x(:, k)**2)
      if (iand(wanted, WEIR_GRADIENT) == 0) cycle
      gradient(1, :, k) = 2 * (x(:, k) - [3, 4])
      jacobian(1, :, k) = 2 * x(:, k)
    end do
    functions = wanted
  end function

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine
end module

program requests_test
  use disc
  use, intrinsic :: iso_fortran_env, only: int64
  implicit none
  integer, parameter :: values = WEIR_OBJECTIVE + WEIR_CONSTRAINTS, slopes = WEIR_GRADIENT + WEIR_JACOBIAN
  type(weir_problem) :: problem
  real(weir_real) :: x(2), by_routine(2), factor, y(1), batch(2, 2)
  integer :: wanted, status, hessians

  problem = weir_create(2, 1)
  call expect(weir_set_constraint_bounds(problem, upper=[1.0_weir_real]) == WEIR_OK, 'bounds')
  call expect(weir_set_functions(problem, values + slopes, functions) == WEIR_OK, 'routine')
  call expect(weir_set_option(problem, 'leading_dimension', 5) == WEIR_OK, 'leading dimension')
  by_routine = 0
  call expect(weir_solve(problem, by_routine) == WEIR_OK, 'solve by the routine')
  call expect(all(abs(by_routine - [0.6d0, 0.8d0]) < 1d-7), 'solution by the routine')
  call expect(weir_set_option(problem, 'leading_dimension', 0) == WEIR_OK, 'no leading dimension')

  call expect(weir_set_functions(problem, values + slopes) == WEIR_OK, 'no routine')
  call loop()
  call expect(all(transfer(x, [0_int64]) == transfer(by_routine, [0_int64])), 'the same bits')

  call expect(weir_set_functions(problem, values + slopes + WEIR_HESSIAN) == WEIR_OK, 'Hessian')
  call expect(weir_set_pattern(problem, WEIR_HESSIAN, [1, 2], [1, 2]) == WEIR_OK, 'pattern')
  call loop()
  call expect(hessians > 0 .and. all(abs(x - [0.6d0, 0.8d0]) < 1d-7), 'solution with a Hessian')

  call expect(weir_set_functions(problem, values, functions) == WEIR_OK, 'values alone')
  call expect(weir_set_option(problem, 'batch_size', 2) == WEIR_OK, 'batch size')
  x = 0
  call expect(weir_solve(problem, x) <= WEIR_ACCEPTABLE, 'solve in batches')
  call expect(largest_batch == 2 .and. all(abs(x - [0.6d0, 0.8d0]) < 1d-5), 'solution in batches')

  call expect(weir_begin(problem, x) == WEIR_OK, 'begin')
  call expect(weir_next(problem, wanted, x, status) == WEIR_INVALID_ARGUMENT, 'x is too small')
  call expect(weir_next(problem, wanted, batch, status) == WEIR_REQUEST, 'a request')
  call expect(weir_free(problem) == WEIR_OK, 'free in the middle')
  if (bit_size(0) > 32) call check_wide_sizes()

contains

  subroutine loop()
    x = 0
    hessians = 0
    call expect(weir_begin(problem, x) == WEIR_OK, 'begin')
    call expect(weir_answer(problem, 0) == WEIR_OUT_OF_ORDER, 'an answer before a request')
    do
      status = weir_next(problem, wanted, x)
      if (status /= WEIR_REQUEST) exit
      if (wanted == WEIR_HESSIAN) then
        hessians = hessians + 1
        status = weir_get_value(problem, 'objective_factor', factor)
        status = weir_get_array(problem, 'hessian_multipliers', y)
        call expect(weir_answer(problem, wanted, hessian=y) == WEIR_INVALID_ARGUMENT, 'too short')
        status = weir_answer(problem, wanted, hessian=spread(2 * (factor + y(1)), 1, 2))
      else
        status = weir_answer(problem, wanted, sum((x - [3, 4])**2), sum(x**2), 2 * (x - [3, 4]), 2 * x)
      end if
      call expect(status == WEIR_OK, 'answer')
    end do
    call expect(status == WEIR_OK, 'solve in reverse')
  end subroutine

  ! Cut to four bytes, this number would be 2.
  subroutine check_wide_sizes()
    integer :: wide
    wide = shiftl(1, bit_size(0) / 2) + 2
    problem = weir_create(wide, 0)
    call expect(weir_get_status(problem) == WEIR_INVALID_ARGUMENT, 'a size that does not fit')
    problem = weir_create(2, 0)
    call expect(weir_set_option(problem, 'max_iter', wide) == WEIR_INVALID_OPTION, 'an option')
    call expect(weir_set_variable_name(problem, wide, 'x') == WEIR_INVALID_ARGUMENT, 'an index')
    call expect(weir_free(problem) == WEIR_OK, 'free')
  end subroutine
end program
