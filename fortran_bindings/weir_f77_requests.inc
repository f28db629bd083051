! Part of weir_f77.f90: one routine for all functions, and reverse communication.

subroutine weirsetfunctions(handle, gives, residuals, routine, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(in) :: gives, residuals
  external :: routine
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  if (is_given(routine)) then
    status = weir_set_functions(problem_of(handle), gives, call_functions, residuals)
  else
    status = weir_set_functions(problem_of(handle), gives, residuals=residuals)
  end if
  if (status /= WEIR_OK) return
  f77 => f77_of(handle)
  f77%functions => routine
end subroutine

subroutine weirsetpattern(handle, matrix, nonzeros, rows, columns, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(in) :: matrix, nonzeros, rows(*), columns(*)
  integer, intent(out) :: status
  if (nonzeros == WEIR_DENSE) then
    status = weir_set_pattern(problem_of(handle), matrix)
  else if (has_wide_indices(nonzeros, rows, columns)) then
    status = complain(handle, wide_integers)
  else
    status = weir_set_pattern(problem_of(handle), matrix, rows(:nonzeros), columns(:nonzeros), nonzeros)
  end if
end subroutine

recursive subroutine weirbegin(handle, x, iuser, ruser, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: x(*)
  integer, target :: iuser(*)
  real(weir_real), target :: ruser(*)
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  f77 => f77_of(handle)
  status = WEIR_INVALID_ARGUMENT
  if (.not. associated(f77)) return
  if (weir_get_status(f77%problem) /= WEIR_BUSY) f77%reverse = f77_solve(f77, iuser(1:1), ruser(1:1))
  status = weir_begin(f77%problem, x(:f77%n), f77%reverse)
end subroutine

recursive subroutine weirnext(handle, mode, points, x, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(inout) :: mode, points
  real(weir_real), intent(inout) :: x(*)
  integer, intent(out) :: status
  status = weir_next(problem_of(handle), mode, x, points)
end subroutine

subroutine weiranswer(handle, mode, objective, constraints, gradient, jacobian, hessian, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(in) :: mode
  real(weir_real), intent(in) :: objective(*), constraints(*), gradient(*), jacobian(*), hessian(*)
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  status = weir_answer(problem_of(handle), mode, objective, constraints, gradient, jacobian, hessian)
  f77 => f77_of(handle)
  if (status == WEIR_OK .and. mode <= 0) write (f77%last_failure, '(a, i0)') 'answer had MODE = ', mode
end subroutine
