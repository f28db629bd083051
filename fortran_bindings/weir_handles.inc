! Part of weir.f90: the life of a handle, from weir_create through weir_solve to weir_free.

function weir_status_text(status) result(text)
  integer, intent(in) :: status
  character(:), allocatable :: text
  interface
    type(c_ptr) function c_function(status) bind(c, name='weir_status_text')
      import
      integer(c_int), value :: status
    end function
  end interface
  call copy_c_string(c_function(narrowed(status)), text)
end function

function weir_version() result(text)
  character(:), allocatable :: text
  interface
    type(c_ptr) function c_function() bind(c, name='weir_version')
      import
    end function
  end interface
  call copy_c_string(c_function(), text)
end function

! Where C returns NULL, this returns a handle that every call refuses.
function weir_create(n, m) result(problem)
  integer, intent(in) :: n, m
  type(weir_problem) :: problem
  integer :: status
  interface
    type(c_ptr) function c_function(n, m) bind(c, name='weir_create')
      import
      integer(c_int), value :: n, m
    end function
  end interface
  problem%handle = c_function(narrowed(n), narrowed(m))
  if (.not. c_associated(problem%handle)) return
  problem%n = n
  problem%m = m
  allocate (problem%state, stat=status)
  if (status == 0) status = weir_set_option(problem, 'index_base', 1)
  if (status /= 0) status = weir_free(problem)
end function

! Leaves a handle that every call refuses, and that may be freed again.
integer function weir_free(problem) result(status)
  type(weir_problem), intent(inout) :: problem
  interface
    integer(c_int) function c_function(handle) bind(c, name='weir_free')
      import
      type(c_ptr), value :: handle
    end function
  end interface
  status = noted(problem, c_function(problem%handle))
  if (status /= WEIR_OK) return
  if (associated(problem%state)) deallocate (problem%state)
  problem = weir_problem()
end function

function weir_last_error(problem) result(text)
  type(weir_problem), intent(in) :: problem
  character(:), allocatable :: text
  interface
    type(c_ptr) function c_function(handle) bind(c, name='weir_last_error')
      import
      type(c_ptr), value :: handle
    end function
  end interface
  if (associated(problem%state)) then
    call copy_c_string(c_function(problem%handle), text)
    call replace_in(text, 'callback returned 0', 'callback has reported a failure')
    if (allocated(problem%state%refusal)) text = problem%state%refusal
  else
    text = 'the handle is empty: weir_create failed or was not called, or the handle was freed'
  end if
end function

integer function weir_stop(problem) result(status)
  type(weir_problem), intent(in) :: problem
  interface
    integer(c_int) function c_function(handle) bind(c, name='weir_stop')
      import
      type(c_ptr), value :: handle
    end function
  end interface
  status = c_function(problem%handle)
end function

recursive integer function weir_solve(problem, x, user_data) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(inout) :: x(:)
  class(*), intent(inout), optional, target :: user_data
  type(running_solve), target :: solve
  interface
    integer(c_int) function c_function(handle, x, context) bind(c, name='weir_solve')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(inout) :: x(*)
      type(c_ptr), value :: context
    end function
  end interface
  status = prepared(problem, size(x), user_data, solve)
  if (status /= WEIR_OK) return
  status = c_function(problem%handle, x, c_loc(solve))
  call forget_refusal(problem)
end function

recursive integer function weir_check_derivatives(problem, x, user_data) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in) :: x(:)
  class(*), intent(inout), optional, target :: user_data
  type(running_solve), target :: solve
  interface
    integer(c_int) function c_function(handle, x, context) bind(c, name='weir_check_derivatives')
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in) :: x(*)
      type(c_ptr), value :: context
    end function
  end interface
  status = prepared(problem, size(x), user_data, solve)
  if (status /= WEIR_OK) return
  status = c_function(problem%handle, x, c_loc(solve))
  call forget_refusal(problem)
end function

! Readies the handle, and the context of the relays, for a call that evaluates the functions.
integer function prepared(problem, x_size, user_data, solve) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: x_size
  class(*), intent(inout), optional, target :: user_data
  type(running_solve), intent(out) :: solve
  status = checked_count(problem, 'x', x_size, problem%n)
  if (status /= WEIR_OK) return
  ! Set each time, since any other order would scramble the callbacks' matrices.
  status = weir_set_option(problem, 'dense_order', 'column-major')
  if (status /= WEIR_OK) return
  solve%problem = problem
  solve%user_data => problem%state%nothing
  if (present(user_data)) solve%user_data => user_data
end function
