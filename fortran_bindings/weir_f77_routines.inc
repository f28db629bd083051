! Part of weir_f77.f90: each function of the module weir as an external subroutine, whose name has
! no underscores and whose last argument receives the function's result.

subroutine weircreate(handle, n, m, status)
  use weir_f77
  implicit none
  integer(int64), intent(out) :: handle
  integer, intent(in) :: n, m
  integer, intent(out) :: status
  call create_f77(handle, n, m, status)
end subroutine

subroutine weirfree(handle, status)
  use weir_f77
  implicit none
  integer(int64), intent(inout) :: handle
  integer, intent(out) :: status
  type(f77_problem), pointer :: f77
  status = WEIR_OK
  if (handle == 0) return
  f77 => f77_of(handle)
  status = weir_free(f77%problem)
  if (status /= WEIR_OK) return
  deallocate (f77)
  handle = 0
end subroutine

subroutine weirlasterror(handle, text)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  character(*), intent(out) :: text
  type(f77_problem), pointer :: f77
  character(:), allocatable :: message
  message = weir_last_error(problem_of(handle))
  f77 => f77_of(handle)
  if (.not. associated(f77)) then
    call put_in_own_terms(message, '')
    text = message
    return
  end if
  call put_in_own_terms(message, f77%last_failure)
  text = message
  if (.not. allocated(f77%complaint)) return
  if (weir_last_error(f77%problem) == f77%error_before_complaint) text = f77%complaint
end subroutine

subroutine weirstatustext(status, text)
  use weir_f77
  implicit none
  integer, intent(in) :: status
  character(*), intent(out) :: text
  text = weir_status_text(status)
end subroutine

subroutine weirversion(text)
  use weir_f77
  implicit none
  character(*), intent(out) :: text
  text = weir_version()
end subroutine

subroutine weirsetvariablebounds(handle, lower, upper, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: lower(*), upper(*)
  integer, intent(out) :: status
  status = weir_set_variable_bounds(problem_of(handle), lower(:n_of(handle)), upper(:n_of(handle)))
end subroutine

subroutine weirsetconstraintbounds(handle, lower, upper, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: lower(*), upper(*)
  integer, intent(out) :: status
  status = weir_set_constraint_bounds(problem_of(handle), &
    lower(:m_of(handle)), upper(:m_of(handle)))
end subroutine

subroutine weirsetvariablename(handle, index, name, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(in) :: index
  character(*), intent(in) :: name
  integer, intent(out) :: status
  status = weir_set_variable_name(problem_of(handle), index, name)
end subroutine

subroutine weirsetconstraintname(handle, index, name, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(in) :: index
  character(*), intent(in) :: name
  integer, intent(out) :: status
  status = weir_set_constraint_name(problem_of(handle), index, name)
end subroutine

subroutine weirsetlinearconstraints(handle, linear, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  logical, intent(in) :: linear(*)
  integer, intent(out) :: status
  status = weir_set_linear_constraints(problem_of(handle), linear(:m_of(handle)))
end subroutine

subroutine weirsetscaling(handle, objective, variables, constraints, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: objective, variables(*), constraints(*)
  integer, intent(out) :: status
  status = weir_set_scaling(problem_of(handle), &
    objective, variables(:n_of(handle)), constraints(:m_of(handle)))
end subroutine

subroutine weirsetmultipliers(handle, constraints, lower, upper, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: constraints(*), lower(*), upper(*)
  integer, intent(out) :: status
  status = weir_set_multipliers(problem_of(handle), &
    constraints(:m_of(handle)), lower(:n_of(handle)), upper(:n_of(handle)))
end subroutine

subroutine weirsetoptionint(handle, name, value, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  character(*), intent(in) :: name
  integer, intent(in) :: value
  integer, intent(out) :: status
  status = weir_set_option_int(problem_of(handle), name, value)
end subroutine

subroutine weirsetoptiondouble(handle, name, value, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  character(*), intent(in) :: name
  real(weir_real), intent(in) :: value
  integer, intent(out) :: status
  if (is_single_precision(value)) then
    status = complain(handle, single_precision_option)
  else
    status = weir_set_option_double(problem_of(handle), name, value)
  end if
end subroutine

subroutine weirsetoptionstring(handle, name, value, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  character(*), intent(in) :: name, value
  integer, intent(out) :: status
  status = weir_set_option_string(problem_of(handle), name, value)
end subroutine

subroutine weiroptionname(index, text)
  use weir_f77
  implicit none
  integer, intent(in) :: index
  character(*), intent(out) :: text
  text = weir_option_name(index)
end subroutine

subroutine weiroptioninfo(name, field, text)
  use weir_f77
  implicit none
  character(*), intent(in) :: name, field
  character(*), intent(out) :: text
  text = weir_option_info(name, field)
end subroutine

subroutine weirstop(handle, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(out) :: status
  status = weir_stop(problem_of(handle))
end subroutine

recursive subroutine weirsolve(handle, x, iuser, ruser, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(inout) :: x(*)
  integer, target :: iuser(*)
  real(weir_real), target :: ruser(*)
  integer, intent(out) :: status
  type(f77_solve) :: solve
  solve = f77_solve(f77_of(handle), iuser(1:1), ruser(1:1))
  status = weir_solve(problem_of(handle), x(:n_of(handle)), solve)
  status = after_evaluations(handle, status)
end subroutine

recursive subroutine weircheckderivatives(handle, x, iuser, ruser, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: x(*)
  integer, target :: iuser(*)
  real(weir_real), target :: ruser(*)
  integer, intent(out) :: status
  type(f77_solve) :: solve
  solve = f77_solve(f77_of(handle), iuser(1:1), ruser(1:1))
  status = weir_check_derivatives(problem_of(handle), x(:n_of(handle)), solve)
  status = after_evaluations(handle, status)
end subroutine

subroutine weirgetstatus(handle, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  integer, intent(out) :: status
  status = weir_get_status(problem_of(handle))
end subroutine

subroutine weirgetobjective(handle, value)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(inout) :: value
  value = weir_get_objective(problem_of(handle))
end subroutine

subroutine weirgetvariables(handle, x, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(inout) :: x(*)
  integer, intent(out) :: status
  status = weir_get_variables(problem_of(handle), x(:n_of(handle)))
end subroutine

subroutine weirgetconstraints(handle, values, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(inout) :: values(*)
  integer, intent(out) :: status
  status = weir_get_constraints(problem_of(handle), values(:m_of(handle)))
end subroutine

subroutine weirgetmultipliers(handle, constraints, lower, upper, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(inout) :: constraints(*), lower(*), upper(*)
  integer, intent(out) :: status
  status = weir_get_multipliers(problem_of(handle), &
    constraints(:m_of(handle)), lower(:n_of(handle)), upper(:n_of(handle)))
end subroutine

subroutine weirgetconflict(handle, variables, constraints, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(inout) :: variables(*), constraints(*)
  integer, intent(out) :: status
  status = weir_get_conflict(problem_of(handle), variables(:n_of(handle)), constraints(:m_of(handle)))
end subroutine

recursive subroutine weirgetsensitivity(handle, variable_changes, constraint_changes, x, constraints, &
                                        lower, upper, iuser, ruser, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  real(weir_real), intent(in) :: variable_changes(*), constraint_changes(*)
  real(weir_real), intent(inout) :: x(*), constraints(*), lower(*), upper(*)
  integer, target :: iuser(*)
  real(weir_real), target :: ruser(*)
  integer, intent(out) :: status
  type(f77_solve) :: solve
  integer :: n, m
  n = n_of(handle)
  m = m_of(handle)
  solve = f77_solve(f77_of(handle), iuser(1:1), ruser(1:1))
  status = weir_get_sensitivity(problem_of(handle), variable_changes(:n), constraint_changes(:m), &
    x(:n), constraints(:m), lower(:n), upper(:n), solve)
  status = after_evaluations(handle, status)
end subroutine

subroutine weirgetvalue(handle, name, value, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  character(*), intent(in) :: name
  real(weir_real), intent(inout) :: value
  integer, intent(out) :: status
  status = weir_get_value(problem_of(handle), name, value)
end subroutine

subroutine weirgetarray(handle, name, length, values, status)
  use weir_f77
  implicit none
  integer(int64), intent(in) :: handle
  character(*), intent(in) :: name
  integer, intent(in) :: length
  real(weir_real), intent(inout) :: values(length)
  integer, intent(out) :: status
  status = weir_get_array(problem_of(handle), name, values)
end subroutine
