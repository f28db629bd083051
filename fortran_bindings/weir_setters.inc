! Part of weir.f90: bounds, names, scaling, multipliers and options. An absent array is C's NULL.

integer function weir_set_variable_bounds(problem, lower, upper) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in), optional :: lower(:), upper(:)
  interface
    integer(c_int) function c_function(handle, lower, upper) &
      bind(c, name='weir_set_variable_bounds')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in), optional :: lower(*), upper(*)
    end function
  end interface
  status = checked_bounds(problem, lower, upper, problem%n)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, lower, upper))
end function

integer function weir_set_constraint_bounds(problem, lower, upper) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in), optional :: lower(:), upper(:)
  interface
    integer(c_int) function c_function(handle, lower, upper) &
      bind(c, name='weir_set_constraint_bounds')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in), optional :: lower(*), upper(*)
    end function
  end interface
  status = checked_bounds(problem, lower, upper, problem%m)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, lower, upper))
end function

integer function weir_set_variable_name(problem, index, name) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: index
  character(*), intent(in) :: name
  interface
    integer(c_int) function c_function(handle, index, name) bind(c, name='weir_set_variable_name')
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: index
      character(kind=c_char), intent(in) :: name(*)
    end function
  end interface
  status = noted(problem, c_function(problem%handle, narrowed(index), c_string(name)))
end function

integer function weir_set_constraint_name(problem, index, name) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: index
  character(*), intent(in) :: name
  interface
    integer(c_int) function c_function(handle, index, name) bind(c, name='weir_set_constraint_name')
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: index
      character(kind=c_char), intent(in) :: name(*)
    end function
  end interface
  status = noted(problem, c_function(problem%handle, narrowed(index), c_string(name)))
end function

integer function weir_set_linear_constraints(problem, linear) result(status)
  type(weir_problem), intent(in) :: problem
  logical, intent(in) :: linear(:)
  interface
    integer(c_int) function c_function(handle, linear) bind(c, name='weir_set_linear_constraints')
      import
      type(c_ptr), value :: handle
      integer(c_int), intent(in) :: linear(*)
    end function
  end interface
  status = checked_count(problem, 'linear', size(linear), problem%m)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, merge(1_c_int, 0_c_int, linear)))
end function

integer function weir_set_scaling(problem, objective, variables, constraints) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in), optional :: objective, variables(:), constraints(:)
  real(c_double) :: factor
  interface
    integer(c_int) function c_function(handle, objective, variables, constraints) &
      bind(c, name='weir_set_scaling')
      import
      type(c_ptr), value :: handle
      real(c_double), value :: objective
      real(c_double), intent(in), optional :: variables(*), constraints(*)
    end function
  end interface
  status = WEIR_OK
  call check_size(problem, 'variables', variables, problem%n, status)
  call check_size(problem, 'constraints', constraints, problem%m, status)
  if (status /= WEIR_OK) return
  factor = 0
  if (present(objective)) factor = objective
  status = noted(problem, c_function(problem%handle, factor, variables, constraints))
end function

integer function weir_set_multipliers(problem, constraints, lower, upper) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in), optional :: constraints(:), lower(:), upper(:)
  interface
    integer(c_int) function c_function(handle, constraints, lower, upper) &
      bind(c, name='weir_set_multipliers')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in), optional :: constraints(*), lower(*), upper(*)
    end function
  end interface
  status = checked_bounds(problem, lower, upper, problem%n)
  call check_size(problem, 'constraints', constraints, problem%m, status)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, constraints, lower, upper))
end function

integer function weir_set_option_int(problem, name, value) result(status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  integer, intent(in) :: value
  interface
    integer(c_int) function c_function(handle, name, value) bind(c, name='weir_set_option_int')
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: value
    end function
  end interface
  if (narrowed(value) == value) then
    status = noted(problem, c_function(problem%handle, c_string(name), narrowed(value)))
  else
    status = weir_set_option_double(problem, name, real(value, weir_real))
  end if
end function

integer function weir_set_option_double(problem, name, value) result(status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(weir_real), intent(in) :: value
  interface
    integer(c_int) function c_function(handle, name, value) bind(c, name='weir_set_option_double')
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function
  end interface
  status = noted(problem, c_function(problem%handle, c_string(name), value))
end function

integer function weir_set_option_string(problem, name, value) result(status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name, value
  interface
    integer(c_int) function c_function(handle, name, value) bind(c, name='weir_set_option_string')
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*), value(*)
    end function
  end interface
  status = noted(problem, c_function(problem%handle, c_string(name), c_string(value)))
end function

! Counts from 1, and is empty past the last.
function weir_option_name(index) result(text)
  integer, intent(in) :: index
  character(:), allocatable :: text
  interface
    type(c_ptr) function c_function(index) bind(c, name='weir_option_name')
      import
      integer(c_int), value :: index
    end function
  end interface
  call copy_c_string(c_function(narrowed(max(index, 0) - 1)), text)
end function

! Empty if the option or the field is unknown.
function weir_option_info(name, field) result(text)
  character(*), intent(in) :: name, field
  character(:), allocatable :: text
  interface
    type(c_ptr) function c_function(name, field) bind(c, name='weir_option_info')
      import
      character(kind=c_char), intent(in) :: name(*), field(*)
    end function
  end interface
  call copy_c_string(c_function(c_string(name), c_string(field)), text)
end function
