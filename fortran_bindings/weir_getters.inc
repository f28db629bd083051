! Part of weir.f90: results. Outputs are intent(inout), since a call that fails leaves them alone.

integer function weir_get_status(problem) result(status)
  type(weir_problem), intent(in) :: problem
  interface
    integer(c_int) function c_function(handle) bind(c, name='weir_get_status')
      import
      type(c_ptr), value :: handle
    end function
  end interface
  status = c_function(problem%handle)
end function

real(weir_real) function weir_get_objective(problem)
  type(weir_problem), intent(in) :: problem
  interface
    real(c_double) function c_function(handle) bind(c, name='weir_get_objective')
      import
      type(c_ptr), value :: handle
    end function
  end interface
  weir_get_objective = c_function(problem%handle)
end function

integer function weir_get_variables(problem, x) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(inout) :: x(:)
  interface
    integer(c_int) function c_function(handle, x) bind(c, name='weir_get_variables')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(inout) :: x(*)
    end function
  end interface
  status = checked_count(problem, 'x', size(x), problem%n)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, x))
end function

integer function weir_get_constraints(problem, values) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(inout) :: values(:)
  interface
    integer(c_int) function c_function(handle, values) bind(c, name='weir_get_constraints')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(inout) :: values(*)
    end function
  end interface
  status = checked_count(problem, 'values', size(values), problem%m)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, values))
end function

integer function weir_get_multipliers(problem, constraints, lower, upper) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(inout), optional :: constraints(:), lower(:), upper(:)
  interface
    integer(c_int) function c_function(handle, constraints, lower, upper) &
      bind(c, name='weir_get_multipliers')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(inout), optional :: constraints(*), lower(*), upper(*)
    end function
  end interface
  status = checked_bounds(problem, lower, upper, problem%n)
  call check_size(problem, 'constraints', constraints, problem%m, status)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, constraints, lower, upper))
end function

integer function weir_get_conflict(problem, variables, constraints) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(inout), optional :: variables(:), constraints(:)
  interface
    integer(c_int) function c_function(handle, variables, constraints) &
      bind(c, name='weir_get_conflict')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(inout), optional :: variables(*), constraints(*)
    end function
  end interface
  status = WEIR_OK
  call check_size(problem, 'variables', variables, problem%n, status)
  call check_size(problem, 'constraints', constraints, problem%m, status)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, variables, constraints))
end function

recursive integer function weir_get_sensitivity(problem, variable_changes, constraint_changes, x, &
                                                constraints, lower, upper, user_data) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in), optional :: variable_changes(:), constraint_changes(:)
  real(weir_real), intent(inout), optional :: x(:), constraints(:), lower(:), upper(:)
  class(*), intent(inout), optional, target :: user_data
  type(running_solve), target :: solve
  interface
    integer(c_int) function c_function(handle, variable_changes, constraint_changes, x, constraints, &
                                       lower, upper, context) bind(c, name='weir_get_sensitivity')
      import
      type(c_ptr), value :: handle, context
      real(c_double), intent(in), optional :: variable_changes(*), constraint_changes(*)
      real(c_double), intent(inout), optional :: x(*), constraints(*), lower(*), upper(*)
    end function
  end interface
  status = checked_bounds(problem, lower, upper, problem%n)
  call check_size(problem, 'variable_changes', variable_changes, problem%n, status)
  call check_size(problem, 'constraint_changes', constraint_changes, problem%m, status)
  call check_size(problem, 'x', x, problem%n, status)
  call check_size(problem, 'constraints', constraints, problem%m, status)
  if (status == WEIR_OK) status = prepared(problem, problem%n, user_data, solve)
  if (status /= WEIR_OK) return
  status = c_function(problem%handle, variable_changes, constraint_changes, x, constraints, lower, &
                      upper, c_loc(solve))
  call forget_refusal(problem)
end function

integer function weir_get_value(problem, name, value) result(status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(weir_real), intent(inout) :: value
  interface
    integer(c_int) function c_function(handle, name, value) bind(c, name='weir_get_value')
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: value
    end function
  end interface
  status = noted(problem, c_function(problem%handle, c_string(name), value))
end function

integer function weir_get_array(problem, name, values) result(status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(weir_real), intent(inout) :: values(:)
  interface
    integer(c_int) function c_function(handle, name, length, values) bind(c, name='weir_get_array')
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: length
      real(c_double), intent(inout) :: values(*)
    end function
  end interface
  status = noted(problem, c_function(problem%handle, c_string(name), narrowed(size(values)), values))
end function
