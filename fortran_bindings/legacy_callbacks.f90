! The routines by which Fortran 77 registers its EXTERNAL subroutines.

! Passed in place of a subroutine that the caller does not supply, and never called.
subroutine weirnone()
end subroutine

subroutine weirsetobjective(handle, objective, gradient, status)
  use weir_legacy
  implicit none
  integer(int64), intent(in) :: handle
  external :: objective, gradient
  type(legacy_problem), pointer :: legacy
  integer, intent(out) :: status
  if (is_given(gradient)) then
    status = weir_set_objective(problem_of(handle), call_objective, call_gradient)
  else
    status = weir_set_objective(problem_of(handle), call_objective)
  end if
  if (status /= WEIR_OK) return
  legacy => legacy_of(handle)
  legacy%objective => objective
  legacy%gradient => gradient
end subroutine

subroutine weirsetconstraints(handle, constraints, jacobian, nonzeros, rows, columns, status)
  use weir_legacy
  implicit none
  integer(int64), intent(in) :: handle
  external :: constraints, jacobian
  integer, intent(in) :: nonzeros, rows(*), columns(*)
  type(legacy_problem), pointer :: legacy
  integer, intent(out) :: status
  if (.not. is_given(jacobian) .and. any(nonzeros == [0, WEIR_DENSE])) then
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
  legacy => legacy_of(handle)
  legacy%constraints => constraints
  legacy%jacobian => jacobian
end subroutine

subroutine weirsethessian(handle, hessian, nonzeros, rows, columns, status)
  use weir_legacy
  implicit none
  integer(int64), intent(in) :: handle
  external :: hessian
  integer, intent(in) :: nonzeros, rows(*), columns(*)
  type(legacy_problem), pointer :: legacy
  integer, intent(out) :: status
  if (.not. is_given(hessian)) then
    status = weir_set_hessian(problem_of(handle))
  else if (nonzeros == WEIR_DENSE) then
    status = weir_set_hessian(problem_of(handle), call_dense_hessian)
  else
    status = weir_set_hessian(problem_of(handle), call_sparse_hessian, &
      rows(:nonzeros), columns(:nonzeros), nonzeros)
  end if
  if (status /= WEIR_OK) return
  legacy => legacy_of(handle)
  legacy%hessian => hessian
end subroutine

subroutine weirsetiterationcallback(handle, iteration, status)
  use weir_legacy
  implicit none
  integer(int64), intent(in) :: handle
  external :: iteration
  type(legacy_problem), pointer :: legacy
  integer, intent(out) :: status
  if (is_given(iteration)) then
    status = weir_set_iteration_callback(problem_of(handle), call_iteration)
  else
    status = weir_set_iteration_callback(problem_of(handle))
  end if
  if (status /= WEIR_OK) return
  legacy => legacy_of(handle)
  legacy%iteration => iteration
end subroutine

subroutine weirsetlogcallback(handle, log, status)
  use weir_legacy
  implicit none
  integer(int64), intent(in) :: handle
  external :: log
  type(legacy_problem), pointer :: legacy
  integer, intent(out) :: status
  legacy => legacy_of(handle)
  if (is_given(log) .and. associated(legacy)) then
    status = weir_set_log_callback(problem_of(handle), call_log, legacy)
  else
    status = weir_set_log_callback(problem_of(handle))
  end if
  if (status == WEIR_OK) legacy%log => log
end subroutine
