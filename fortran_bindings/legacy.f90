! What stands behind a Fortran 77 handle, and the module's callbacks that call its EXTERNAL
! subroutines. The handle is an INTEGER*8 that holds an address, or 0.
module weir_legacy
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_intptr_t, c_loc, c_null_ptr
  use, intrinsic :: iso_fortran_env, only: int64
  use weir
  implicit none

  type :: legacy_problem
    type(weir_problem) :: problem
    integer(int64) :: handle = 0
    integer :: n = 0, m = 0
    procedure(), pointer, nopass :: objective => null(), gradient => null(), &
      constraints => null(), jacobian => null(), hessian => null(), iteration => null(), &
      log => null()
  end type

  ! The user's arrays have no known length, so their first elements stand for them.
  type :: legacy_solve
    type(legacy_problem), pointer :: legacy
    integer, pointer, contiguous :: iuser(:)
    real(weir_real), pointer, contiguous :: ruser(:)
  end type

contains

  subroutine create_legacy(handle, n, m, status)
    integer(int64), intent(out) :: handle
    integer, intent(in) :: n, m
    integer, intent(out) :: status
    type(legacy_problem), pointer :: legacy
    integer :: failed
    handle = 0
    status = merge(WEIR_INVALID_ARGUMENT, WEIR_TOO_LARGE, min(n, m) < 0)
    allocate (legacy, stat=failed)
    if (failed /= 0) then
      status = WEIR_OUT_OF_MEMORY
      return
    end if
    legacy%problem = weir_create(n, m)
    if (weir_get_status(legacy%problem) /= WEIR_NO_RESULT) then
      deallocate (legacy)
      return
    end if
    handle = transfer(c_loc(legacy), 0_c_intptr_t)
    legacy%handle = handle
    legacy%n = n
    legacy%m = m
    status = WEIR_OK
  end subroutine

  function legacy_of(handle) result(legacy)
    integer(int64), intent(in) :: handle
    type(legacy_problem), pointer :: legacy
    legacy => null()
    if (handle /= 0) call c_f_pointer(transfer(int(handle, c_intptr_t), c_null_ptr), legacy)
  end function

  ! For the handle 0, an empty problem, which the module refuses.
  function copy_of(handle) result(copy)
    integer(int64), intent(in) :: handle
    type(legacy_problem) :: copy
    type(legacy_problem), pointer :: legacy
    legacy => legacy_of(handle)
    if (associated(legacy)) copy = legacy
  end function

  type(weir_problem) function problem_of(handle)
    integer(int64), intent(in) :: handle
    type(legacy_problem) :: legacy
    legacy = copy_of(handle)
    problem_of = legacy%problem
  end function

  integer function n_of(handle)
    integer(int64), intent(in) :: handle
    type(legacy_problem) :: legacy
    legacy = copy_of(handle)
    n_of = legacy%n
  end function

  integer function m_of(handle)
    integer(int64), intent(in) :: handle
    type(legacy_problem) :: legacy
    legacy = copy_of(handle)
    m_of = legacy%m
  end function

  logical function is_given(routine)
    external :: routine, weirnone
    procedure(), pointer :: given
    given => routine
    is_given = .not. associated(given, weirnone)
  end function

  recursive logical function call_objective(x, new_x, value, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: value
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%objective(size(x), x, new_x, value, &
        solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_gradient(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%gradient(size(x), x, new_x, values, &
        solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_constraints(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%constraints(size(x), x, new_x, size(values), values, &
        solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_dense_jacobian(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%jacobian(size(x), x, new_x, solve%legacy%m, size(values), values, &
        solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_sparse_jacobian(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%jacobian(size(x), x, new_x, solve%legacy%m, size(values), values, &
        solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_dense_hessian(x, new_x, factor, y, new_y, values, &
                                                user_data) result(done)
    real(weir_real), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    real(weir_real), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%hessian(size(x), x, new_x, factor, size(y), y, new_y, size(values), &
        values, solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_sparse_hessian(x, new_x, factor, y, new_y, values, &
                                                user_data) result(done)
    real(weir_real), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    real(weir_real), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%hessian(size(x), x, new_x, factor, size(y), y, new_y, size(values), &
        values, solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive logical function call_iteration(problem, user_data) result(done)
    type(weir_problem), intent(in) :: problem
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (legacy_solve)
      call solve%legacy%iteration(solve%legacy%handle, &
        solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive subroutine call_log(line, log_data)
    character(*), intent(in) :: line
    class(*), intent(inout) :: log_data
    select type (log_data)
    type is (legacy_problem)
      call log_data%log(line)
    end select
  end subroutine

end module
