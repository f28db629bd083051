! Part of weir.f90: one routine for all functions, and reverse communication.

! Without a routine, only weir_begin can solve.
integer function weir_set_functions(problem, gives, routine, residuals) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: gives
  procedure(weir_functions_callback), optional :: routine
  integer, intent(in), optional :: residuals
  type(c_funptr) :: relay
  integer :: count
  interface
    integer(c_int) function c_function(handle, gives, residuals, routine) &
      bind(c, name='weir_set_functions')
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: gives, residuals
      type(c_funptr), value :: routine
    end function
  end interface
  relay = c_null_funptr
  if (present(routine)) relay = c_funloc(relay_functions)
  count = 0
  if (present(residuals)) count = residuals
  status = noted(problem, c_function(problem%handle, narrowed(gives), narrowed(count), relay))
  if (status /= WEIR_OK) return
  if (present(routine)) problem%state%routine => routine
  problem%state%gives = gives
  problem%state%residual_count = count
  if (iand(gives, WEIR_GRADIENT) /= 0) &
    status = cleared(problem, problem%state%residuals, 'gradient_approximation')
  if (iand(gives, WEIR_JACOBIAN) /= 0) &
    status = cleared(problem, problem%state%constraints, 'jacobian_approximation')
end function

! Without rows and columns, the matrix is dense again.
integer function weir_set_pattern(problem, matrix, rows, columns, nonzeros) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: matrix
  integer, intent(in), optional :: rows(:), columns(:), nonzeros
  integer, allocatable :: pattern(:, :)
  integer :: count
  interface
    integer(c_int) function c_function(handle, matrix, nonzeros, rows, columns) &
      bind(c, name='weir_set_pattern')
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: matrix, nonzeros
      integer(c_int), intent(in) :: rows(*), columns(*)
    end function
  end interface
  status = WEIR_OK
  count = WEIR_DENSE
  if (present(rows) .neqv. present(columns)) then
    status = refused(problem, WEIR_INVALID_ARGUMENT, 'give both rows and columns, or neither')
  else if (present(rows)) then
    status = copied_pattern(problem, rows, columns, nonzeros, pattern)
    if (status == WEIR_OK) count = size(pattern, 1)
  else
    allocate (pattern(0, 2))
  end if
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, narrowed(matrix), narrowed(count), &
                                     narrowed(pattern(:, 1)), narrowed(pattern(:, 2))))
  if (status == WEIR_OK) problem%state%nonzeros(trailz(matrix)) = count
end function

integer function whole_value(problem, name)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(weir_real) :: value
  value = 0
  whole_value = weir_get_value(problem, name, value)
  whole_value = nint(value)
end function

! The rows and columns of a quantity at one point. Any but a dense matrix has one column.
function shape_of(problem, quantity) result(extents)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: quantity
  integer :: extents(2)
  associate (state => problem%state)
    extents = [max(state%residual_count, 1), 1]
    if (any(quantity == [WEIR_CONSTRAINTS, WEIR_JACOBIAN])) extents(1) = problem%m
    if (quantity == WEIR_HESSIAN) extents(1) = problem%n
    if (quantity >= WEIR_GRADIENT) extents(2) = problem%n
    if (iand(state%gives, quantity) == 0) then
      extents(1) = 0
    else if (quantity < WEIR_GRADIENT .or. (quantity == WEIR_GRADIENT .and. state%residual_count == 0)) then
      return
    else if (state%nonzeros(trailz(quantity)) /= WEIR_DENSE) then
      extents = [state%nonzeros(trailz(quantity)), 1]
    else if (quantity /= WEIR_HESSIAN) then
      extents(1) = max(extents(1), whole_value(problem, 'leading_dimension'))
    end if
  end associate
end function

recursive integer(c_int) function relay_functions(wanted, points, n, x, m, objective, constraints, &
                                                  gradient, jacobian, context) bind(c, name='')
  integer(c_int), value :: wanted, points, n, m
  real(c_double), intent(in) :: x(n, points)
  type(c_ptr), value :: objective, constraints, gradient, jacobian, context
  type(running_solve), pointer :: solve
  real(c_double), pointer :: f(:, :), g(:, :), df(:, :, :), dg(:, :, :)
  integer :: count
  call c_f_pointer(context, solve)
  count = points
  call c_f_pointer(objective, f, [product(shape_of(solve%problem, WEIR_OBJECTIVE)), count])
  call c_f_pointer(constraints, g, [product(shape_of(solve%problem, WEIR_CONSTRAINTS)), count])
  call c_f_pointer(gradient, df, [shape_of(solve%problem, WEIR_GRADIENT), count])
  call c_f_pointer(jacobian, dg, [shape_of(solve%problem, WEIR_JACOBIAN), count])
  relay_functions = narrowed(solve%problem%state%routine(int(wanted), x, f, g, df, dg, solve%user_data))
end function

! user_data is kept by reference, so it must be a target that outlives the solve.
recursive integer function weir_begin(problem, x, user_data) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in) :: x(:)
  class(*), intent(inout), optional, target :: user_data
  type(running_solve) :: solve
  interface
    integer(c_int) function c_function(handle, x, context) bind(c, name='weir_begin')
      import
      type(c_ptr), value :: handle, context
      real(c_double), intent(in) :: x(*)
    end function
  end interface
  status = prepared(problem, size(x), user_data, solve)
  if (status /= WEIR_OK) return
  problem%state%reverse = solve
  status = noted(problem, c_function(problem%handle, x, c_loc(problem%state%reverse)))
end function

! An array of any rank may be larger than is needed. One of assumed size cannot be checked.
subroutine check_room(problem, name, array, needed, status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(weir_real), intent(in), optional :: array(..)
  integer, intent(in) :: needed
  integer, intent(inout) :: status
  if (status /= WEIR_OK .or. .not. present(array)) return
  if (size(array) >= 0) status = checked_count(problem, name, min(size(array), needed), needed)
end subroutine

type(c_ptr) function address_of(array)
  real(weir_real), intent(in), optional, contiguous, target :: array(..)
  address_of = c_null_ptr
  if (present(array)) address_of = c_loc(array)
end function

! x is x(n), or x(n, batch_size).
recursive integer function weir_next(problem, wanted, x, points) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(inout) :: wanted
  real(weir_real), intent(inout), contiguous, target :: x(..)
  integer, intent(inout), optional :: points
  integer(c_int) :: c_wanted, c_points
  interface
    integer(c_int) function c_function(handle, wanted, points, x) bind(c, name='weir_next')
      import
      type(c_ptr), value :: handle, x
      integer(c_int), intent(inout) :: wanted, points
    end function
  end interface
  status = WEIR_OK
  call check_room(problem, 'x', x, problem%n * whole_value(problem, 'batch_size'), status)
  if (whole_value(problem, 'batch_size') > 1 .and. .not. present(points)) &
    status = refused(problem, WEIR_INVALID_ARGUMENT, 'points is needed, since batch_size is above 1')
  if (status /= WEIR_OK) return
  c_wanted = -1
  status = c_function(problem%handle, c_wanted, c_points, address_of(x))
  call forget_refusal(problem)
  if (c_wanted < 0) return
  wanted = c_wanted
  if (present(points)) points = c_points
  problem%state%wanted = c_wanted
  problem%state%points = c_points
end function

integer function weir_answer(problem, stored, objective, constraints, gradient, jacobian, hessian) &
  result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: stored
  real(weir_real), intent(in), optional, contiguous, target :: objective(..), constraints(..), &
                                                               gradient(..), jacobian(..), hessian(..)
  interface
    integer(c_int) function c_function(handle, stored, objective, constraints, gradient, jacobian, &
                                       hessian) bind(c, name='weir_answer')
      import
      type(c_ptr), value :: handle, objective, constraints, gradient, jacobian, hessian
      integer(c_int), value :: stored
    end function
  end interface
  status = WEIR_OK
  call check_room(problem, 'objective', objective, needed(WEIR_OBJECTIVE), status)
  call check_room(problem, 'constraints', constraints, needed(WEIR_CONSTRAINTS), status)
  call check_room(problem, 'gradient', gradient, needed(WEIR_GRADIENT), status)
  call check_room(problem, 'jacobian', jacobian, needed(WEIR_JACOBIAN), status)
  call check_room(problem, 'hessian', hessian, needed(WEIR_HESSIAN), status)
  if (status /= WEIR_OK) return
  status = noted(problem, c_function(problem%handle, narrowed(stored), address_of(objective), &
    address_of(constraints), address_of(gradient), address_of(jacobian), address_of(hessian)))
contains
  integer function needed(quantity)
    integer, intent(in) :: quantity
    needed = 0
    if (stored <= 0 .or. .not. associated(problem%state)) return
    if (iand(ior(problem%state%wanted, iand(stored, WEIR_GRADIENT + WEIR_JACOBIAN)), quantity) /= 0) &
      needed = product(shape_of(problem, quantity)) * problem%state%points
  end function
end function
