! Part of weir_f77.f90: the routines by which Fortran 77 registers its EXTERNAL subroutines.

! Passed in place of a subroutine that the caller does not supply, and never called.
subroutine weirnone()
end subroutine

subroutine weirsetobjective(handle, objective, gradient, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  external :: objective, gradient
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  if (.not. is_given(objective)) then
    status = WEIR_INVALID_ARGUMENT
  else if (is_given(gradient)) then
    status = weir_set_objective(problem_of(handle), call_objective, call_gradient)
  else
    status = weir_set_objective(problem_of(handle), call_objective)
  end if
  if (status /= WEIR_OK) return
  f77 => f77_of(handle)
  f77%objective => objective
  f77%gradient => gradient
end subroutine

subroutine weirsetresiduals(handle, count, residuals, jacobian, nonzeros, rows, columns, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  external :: residuals, jacobian
  integer, intent(in) :: count, nonzeros, rows(*), columns(*)
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  if (.not. is_given(residuals)) then
    status = WEIR_INVALID_ARGUMENT
  else if (has_wide_indices(nonzeros, rows, columns)) then
    status = complain(handle, wide_integers)
  else if (.not. is_given(jacobian) .and. any(nonzeros == [0, WEIR_DENSE])) then
    status = weir_set_residuals(problem_of(handle), count, call_residuals)
  else if (.not. is_given(jacobian)) then
    status = weir_set_residuals(problem_of(handle), count, call_residuals, &
      rows=rows(:nonzeros), columns=columns(:nonzeros), nonzeros=nonzeros)
  else if (nonzeros == WEIR_DENSE) then
    status = weir_set_residuals(problem_of(handle), count, call_residuals, call_dense_residual_jacobian)
  else
    status = weir_set_residuals(problem_of(handle), count, call_residuals, &
      call_sparse_residual_jacobian, rows(:nonzeros), columns(:nonzeros), nonzeros)
  end if
  if (status /= WEIR_OK) return
  f77 => f77_of(handle)
  f77%residuals => residuals
  f77%residual_jacobian => jacobian
  f77%residual_count = count
end subroutine

subroutine weirsetconstraints(handle, constraints, jacobian, nonzeros, rows, columns, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  external :: constraints, jacobian
  integer, intent(in) :: nonzeros, rows(*), columns(*)
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  integer :: m
  m = m_of(handle)
  if (.not. is_given(constraints) .and. m > 0) then
    status = WEIR_INVALID_ARGUMENT
  else if (has_wide_indices(nonzeros, rows, columns)) then
    status = complain(handle, wide_integers)
  else if (.not. is_given(jacobian) .and. any(nonzeros == [0, WEIR_DENSE])) then
    status = weir_set_constraints(problem_of(handle), call_constraints)
  else if (.not. is_given(jacobian)) then
    status = weir_set_constraints(problem_of(handle), call_constraints, &
      rows=rows(:nonzeros), columns=columns(:nonzeros), nonzeros=nonzeros)
  else if (nonzeros == WEIR_DENSE) then
    status = weir_set_constraints(problem_of(handle), call_constraints, call_dense_jacobian)
  else
    status = weir_set_constraints(problem_of(handle), call_constraints, call_sparse_jacobian, &
      rows(:nonzeros), columns(:nonzeros), nonzeros)
  end if
  if (status /= WEIR_OK) return
  f77 => f77_of(handle)
  f77%constraints => constraints
  f77%jacobian => jacobian
end subroutine

subroutine weirsethessian(handle, hessian, nonzeros, rows, columns, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  external :: hessian
  integer, intent(in) :: nonzeros, rows(*), columns(*)
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  if (.not. is_given(hessian)) then
    status = weir_set_hessian(problem_of(handle))
  else if (has_wide_indices(nonzeros, rows, columns)) then
    status = complain(handle, wide_integers)
  else if (nonzeros == WEIR_DENSE) then
    status = weir_set_hessian(problem_of(handle), call_dense_hessian)
  else
    status = weir_set_hessian(problem_of(handle), call_sparse_hessian, &
      rows(:nonzeros), columns(:nonzeros), nonzeros)
  end if
  if (status /= WEIR_OK) return
  f77 => f77_of(handle)
  f77%hessian => hessian
end subroutine

subroutine weirsetiterationcallback(handle, iteration, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  external :: iteration
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  if (is_given(iteration)) then
    status = weir_set_iteration_callback(problem_of(handle), call_iteration)
  else
    status = weir_set_iteration_callback(problem_of(handle))
  end if
  if (status /= WEIR_OK) return
  f77 => f77_of(handle)
  f77%iteration => iteration
end subroutine

subroutine weirsetlogcallback(handle, log, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  external :: log
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  f77 => f77_of(handle)
  if (is_given(log) .and. associated(f77)) then
    status = weir_set_log_callback(problem_of(handle), call_log, f77)
  else
    status = weir_set_log_callback(problem_of(handle))
  end if
  if (status == WEIR_OK) f77%log => log
end subroutine
