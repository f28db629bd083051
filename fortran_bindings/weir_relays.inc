! Part of weir.f90: the callbacks that C sees, each of which calls the user's Fortran procedure.
! They are recursive because a callback may solve with another handle.

logical function is_set(flag)
  integer(c_int), intent(in) :: flag
  is_set = flag /= 0
end function

recursive integer(c_int) function relay_objective(n, x, new_x, value, context) bind(c, name='')
  integer(c_int), value :: n, new_x
  real(c_double), intent(in) :: x(n)
  real(c_double), intent(out) :: value
  type(c_ptr), value :: context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_objective = &
    merge(1_c_int, 0_c_int, solve%problem%state%objective(x, is_set(new_x), value, solve%user_data))
end function

recursive integer(c_int) function relay_gradient(n, x, new_x, values, context) bind(c, name='')
  integer(c_int), value :: n, new_x
  real(c_double), intent(in) :: x(n)
  real(c_double), intent(out) :: values(n)
  type(c_ptr), value :: context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_gradient = &
    merge(1_c_int, 0_c_int, solve%problem%state%gradient(x, is_set(new_x), values, solve%user_data))
end function

recursive integer(c_int) function relay_constraints(n, x, new_x, m, values, context) &
  bind(c, name='')
  integer(c_int), value :: n, new_x, m
  real(c_double), intent(in) :: x(n)
  real(c_double), intent(out) :: values(m)
  type(c_ptr), value :: context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_constraints = &
    merge(1_c_int, 0_c_int, solve%problem%state%constraints%values(x, is_set(new_x), values, solve%user_data))
end function

recursive integer(c_int) function relay_jacobian(n, x, new_x, m, nonzeros, rows, columns, values, &
                                                 context) bind(c, name='')
  integer(c_int), value :: n, new_x, m, nonzeros
  type(c_ptr), value :: x, rows, columns, values, context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_jacobian = &
    merge(1_c_int, 0_c_int, gave_jacobian(solve%problem%state%constraints, n, x, is_set(new_x), m, &
                                          nonzeros, rows, columns, values, solve%user_data))
end function

recursive integer(c_int) function relay_residuals(n, x, new_x, m, values, context) bind(c, name='')
  integer(c_int), value :: n, new_x, m
  real(c_double), intent(in) :: x(n)
  real(c_double), intent(out) :: values(m)
  type(c_ptr), value :: context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_residuals = &
    merge(1_c_int, 0_c_int, solve%problem%state%residuals%values(x, is_set(new_x), values, solve%user_data))
end function

recursive integer(c_int) function relay_residual_jacobian(n, x, new_x, m, nonzeros, rows, columns, &
                                                          values, context) bind(c, name='')
  integer(c_int), value :: n, new_x, m, nonzeros
  type(c_ptr), value :: x, rows, columns, values, context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_residual_jacobian = &
    merge(1_c_int, 0_c_int, gave_jacobian(solve%problem%state%residuals, n, x, is_set(new_x), m, &
                                          nonzeros, rows, columns, values, solve%user_data))
end function

! In a request for the pattern, x is null.
recursive logical function gave_jacobian(callbacks, n, x, new_x, m, nonzeros, rows, columns, values, &
                                         user_data) result(done)
  type(vector_function), intent(in) :: callbacks
  logical, intent(in) :: new_x
  integer(c_int), intent(in) :: n, m, nonzeros
  type(c_ptr), intent(in) :: x, rows, columns, values
  class(*), intent(inout) :: user_data
  real(c_double), pointer :: point(:), matrix(:, :), entries(:)
  if (c_associated(values)) call c_f_pointer(x, point, [n])
  if (associated(callbacks%dense_jacobian)) then
    call c_f_pointer(values, matrix, [m, n])
    done = callbacks%dense_jacobian(point, new_x, matrix, user_data)
  else if (c_associated(values)) then
    call c_f_pointer(values, entries, [nonzeros])
    done = associated(callbacks%sparse_jacobian)
    if (done) done = callbacks%sparse_jacobian(point, new_x, entries, user_data)
  else
    done = gave_pattern(callbacks%pattern, rows, columns)
  end if
end function

recursive integer(c_int) function relay_hessian(n, x, new_x, factor, m, y, new_y, nonzeros, rows, &
                                                columns, values, context) bind(c, name='')
  integer(c_int), value :: n, new_x, m, new_y, nonzeros
  real(c_double), value :: factor
  real(c_double), intent(in) :: x(n), y(m)
  type(c_ptr), value :: rows, columns, values, context
  type(running_solve), pointer :: solve
  real(c_double), pointer :: matrix(:, :), entries(:)
  logical :: done
  call c_f_pointer(context, solve)
  associate (state => solve%problem%state)
    if (associated(state%dense_hessian)) then
      call c_f_pointer(values, matrix, [n, n])
      done = state%dense_hessian(x, is_set(new_x), factor, y, is_set(new_y), matrix, solve%user_data)
    else if (c_associated(values)) then
      call c_f_pointer(values, entries, [nonzeros])
      done = state%sparse_hessian(x, is_set(new_x), factor, y, is_set(new_y), entries, solve%user_data)
    else
      done = gave_pattern(state%hessian_pattern, rows, columns)
    end if
  end associate
  relay_hessian = merge(1_c_int, 0_c_int, done)
end function

logical function gave_pattern(pattern, rows, columns)
  integer, intent(in) :: pattern(:, :)
  type(c_ptr), intent(in) :: rows, columns
  integer(c_int), pointer :: indices(:)
  gave_pattern = .true.
  if (size(pattern) == 0) return
  call c_f_pointer(rows, indices, [size(pattern, 1)])
  indices = narrowed(pattern(:, 1))
  call c_f_pointer(columns, indices, [size(pattern, 1)])
  indices = narrowed(pattern(:, 2))
end function

recursive integer(c_int) function relay_iteration(handle, context) bind(c, name='')
  type(c_ptr), value :: handle, context
  type(running_solve), pointer :: solve
  call c_f_pointer(context, solve)
  relay_iteration = &
    merge(1_c_int, 0_c_int, solve%problem%state%iteration(solve%problem, solve%user_data))
end function

recursive subroutine relay_log(line, context) bind(c, name='')
  type(c_ptr), value :: line, context
  type(problem_state), pointer :: state
  character(:), allocatable :: text
  call c_f_pointer(context, state)
  call copy_c_string(line, text)
  call state%log(text, state%log_data)
end subroutine
