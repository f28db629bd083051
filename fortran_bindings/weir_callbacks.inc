! Part of weir.f90: registers callbacks. The user's procedures are stored only once C has accepted
! their relays, so that a refused call changes nothing.

integer function weir_set_objective(problem, objective, gradient) result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_objective_callback) :: objective
  procedure(weir_gradient_callback), optional :: gradient
  type(c_funptr) :: relay
  interface
    integer(c_int) function c_function(handle, objective, gradient) &
      bind(c, name='weir_set_objective')
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: objective, gradient
    end function
  end interface
  relay = c_null_funptr
  if (present(gradient)) relay = c_funloc(relay_gradient)
  status = noted(problem, c_function(problem%handle, c_funloc(relay_objective), relay))
  if (status /= WEIR_OK) return
  status = cleared(problem, problem%state%residuals, 'gradient_approximation')
  call leave_routine(problem, WEIR_OBJECTIVE, WEIR_GRADIENT)
  problem%state%objective => objective
  if (present(gradient)) problem%state%gradient => gradient
end function

integer function register_constraints(problem, constraints, differentiated, nonzeros) result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_constraints_callback) :: constraints
  logical, intent(in) :: differentiated
  integer, intent(in) :: nonzeros
  type(c_funptr) :: relay
  interface
    integer(c_int) function c_function(handle, constraints, jacobian, nonzeros) &
      bind(c, name='weir_set_constraints')
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: constraints, jacobian
      integer(c_int), value :: nonzeros
    end function
  end interface
  relay = c_null_funptr
  if (differentiated) relay = c_funloc(relay_jacobian)
  status = noted(problem, c_function(problem%handle, c_funloc(relay_constraints), relay, &
                                     narrowed(nonzeros)))
  if (status /= WEIR_OK) return
  status = cleared(problem, problem%state%constraints, 'jacobian_approximation')
  call leave_routine(problem, WEIR_CONSTRAINTS, WEIR_JACOBIAN)
  problem%state%constraints%values => constraints
end function

integer function register_residuals(problem, count, residuals, differentiated, nonzeros) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: count, nonzeros
  procedure(weir_constraints_callback) :: residuals
  logical, intent(in) :: differentiated
  type(c_funptr) :: relay
  interface
    integer(c_int) function c_function(handle, count, residuals, jacobian, nonzeros) &
      bind(c, name='weir_set_residuals')
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: residuals, jacobian
      integer(c_int), value :: count, nonzeros
    end function
  end interface
  relay = c_null_funptr
  if (differentiated) relay = c_funloc(relay_residual_jacobian)
  status = noted(problem, c_function(problem%handle, narrowed(count), c_funloc(relay_residuals), &
                                     relay, narrowed(nonzeros)))
  if (status /= WEIR_OK) return
  status = cleared(problem, problem%state%residuals, 'gradient_approximation')
  call leave_routine(problem, WEIR_OBJECTIVE, WEIR_GRADIENT)
  problem%state%residuals%values => residuals
end function

! These two quantities now come from their own callbacks, as in C.
subroutine leave_routine(problem, values, matrix)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: values, matrix
  problem%state%gives = iand(problem%state%gives, not(ior(values, matrix)))
  problem%state%nonzeros(trailz(matrix)) = WEIR_DENSE
end subroutine

! Forgets the callbacks. The differences that a bare pattern turned on, by this option, end with it.
integer function cleared(problem, callbacks, option) result(status)
  type(weir_problem), intent(in) :: problem
  type(vector_function), intent(inout) :: callbacks
  character(*), intent(in) :: option
  status = WEIR_OK
  if (callbacks%pattern_only) status = weir_set_option(problem, option, 'exact')
  callbacks%pattern_only = .false.
  nullify (callbacks%values, callbacks%dense_jacobian, callbacks%sparse_jacobian)
end function

! A pattern without a callback turns differences on, by this option.
integer function took_sparse_jacobian(problem, callbacks, option, pattern, jacobian) result(status)
  type(weir_problem), intent(in) :: problem
  type(vector_function), intent(inout) :: callbacks
  character(*), intent(in) :: option
  integer, allocatable, intent(inout) :: pattern(:, :)
  procedure(weir_sparse_jacobian_callback), optional :: jacobian
  status = WEIR_OK
  call move_alloc(pattern, callbacks%pattern)
  callbacks%pattern_only = .not. present(jacobian)
  if (present(jacobian)) then
    callbacks%sparse_jacobian => jacobian
  else
    status = weir_set_option(problem, option, 'finite-difference-values')
  end if
end function

integer function register_hessian(problem, given, nonzeros) result(status)
  type(weir_problem), intent(in) :: problem
  logical, intent(in) :: given
  integer, intent(in) :: nonzeros
  type(c_funptr) :: relay
  interface
    integer(c_int) function c_function(handle, hessian, nonzeros) bind(c, name='weir_set_hessian')
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: hessian
      integer(c_int), value :: nonzeros
    end function
  end interface
  relay = c_null_funptr
  if (given) relay = c_funloc(relay_hessian)
  status = noted(problem, c_function(problem%handle, relay, narrowed(nonzeros)))
  if (status /= WEIR_OK) return
  nullify (problem%state%dense_hessian, problem%state%sparse_hessian)
  call leave_routine(problem, WEIR_HESSIAN, WEIR_HESSIAN)
end function

integer function set_dense_constraints(problem, constraints, jacobian) result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_constraints_callback) :: constraints
  procedure(weir_jacobian_callback), optional :: jacobian
  status = register_constraints(problem, constraints, present(jacobian), WEIR_DENSE)
  if (status == WEIR_OK .and. present(jacobian)) problem%state%constraints%dense_jacobian => jacobian
end function

integer function set_sparse_constraints(problem, constraints, jacobian, rows, columns, nonzeros) &
  result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_constraints_callback) :: constraints
  procedure(weir_sparse_jacobian_callback), optional :: jacobian
  integer, intent(in) :: rows(:), columns(:)
  integer, intent(in), optional :: nonzeros
  integer, allocatable :: pattern(:, :)
  status = copied_pattern(problem, rows, columns, nonzeros, pattern)
  if (status == WEIR_OK) status = register_constraints(problem, constraints, .true., size(pattern, 1))
  if (status /= WEIR_OK) return
  status = took_sparse_jacobian(problem, problem%state%constraints, 'jacobian_approximation', pattern, &
                                jacobian)
end function

integer function set_dense_residuals(problem, count, residuals, jacobian) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: count
  procedure(weir_constraints_callback) :: residuals
  procedure(weir_jacobian_callback), optional :: jacobian
  status = register_residuals(problem, count, residuals, present(jacobian), WEIR_DENSE)
  if (status == WEIR_OK .and. present(jacobian)) problem%state%residuals%dense_jacobian => jacobian
end function

integer function set_sparse_residuals(problem, count, residuals, jacobian, rows, columns, nonzeros) &
  result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: count
  procedure(weir_constraints_callback) :: residuals
  procedure(weir_sparse_jacobian_callback), optional :: jacobian
  integer, intent(in) :: rows(:), columns(:)
  integer, intent(in), optional :: nonzeros
  integer, allocatable :: pattern(:, :)
  status = copied_pattern(problem, rows, columns, nonzeros, pattern)
  if (status == WEIR_OK) status = register_residuals(problem, count, residuals, .true., size(pattern, 1))
  if (status /= WEIR_OK) return
  status = took_sparse_jacobian(problem, problem%state%residuals, 'gradient_approximation', pattern, &
                                jacobian)
end function

integer function set_dense_hessian(problem, hessian) result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_hessian_callback), optional :: hessian
  status = register_hessian(problem, present(hessian), WEIR_DENSE)
  if (status == WEIR_OK .and. present(hessian)) problem%state%dense_hessian => hessian
end function

integer function set_sparse_hessian(problem, hessian, rows, columns, nonzeros) &
  result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_sparse_hessian_callback) :: hessian
  integer, intent(in) :: rows(:), columns(:)
  integer, intent(in), optional :: nonzeros
  integer, allocatable :: pattern(:, :)
  status = copied_pattern(problem, rows, columns, nonzeros, pattern)
  if (status == WEIR_OK) status = register_hessian(problem, .true., size(pattern, 1))
  if (status /= WEIR_OK) return
  problem%state%sparse_hessian => hessian
  call move_alloc(pattern, problem%state%hessian_pattern)
end function

integer function weir_set_iteration_callback(problem, callback) result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_iteration_callback), optional :: callback
  type(c_funptr) :: relay
  interface
    integer(c_int) function c_function(handle, callback) bind(c, name='weir_set_iteration_callback')
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: callback
    end function
  end interface
  relay = c_null_funptr
  if (present(callback)) relay = c_funloc(relay_iteration)
  status = noted(problem, c_function(problem%handle, relay))
  if (status == WEIR_OK .and. present(callback)) problem%state%iteration => callback
end function

! log_data is kept by reference, so it must be a target that outlives the solves.
integer function weir_set_log_callback(problem, callback, log_data) result(status)
  type(weir_problem), intent(in) :: problem
  procedure(weir_log_callback), optional :: callback
  class(*), optional, target :: log_data
  type(c_funptr) :: relay
  type(c_ptr) :: context
  interface
    integer(c_int) function c_function(handle, callback, context) &
      bind(c, name='weir_set_log_callback')
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: callback
      type(c_ptr), value :: context
    end function
  end interface
  relay = c_null_funptr
  if (present(callback)) relay = c_funloc(relay_log)
  context = c_null_ptr
  if (associated(problem%state)) context = c_loc(problem%state)
  status = noted(problem, c_function(problem%handle, relay, context))
  if (status /= WEIR_OK) return
  if (present(callback)) problem%state%log => callback
  problem%state%log_data => problem%state%nothing
  if (present(log_data)) problem%state%log_data => log_data
end function
