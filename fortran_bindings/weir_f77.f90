! The routines for Fortran 77. Compile this file after weir.f90; it includes the others.
!
! The module is theirs alone. It holds what stands behind a handle, which is an INTEGER*8 with an
! address or 0, and the callbacks that call the user's EXTERNAL subroutines.
module weir_f77
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_intptr_t, c_loc, c_null_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32
  use weir
  implicit none

  ! The user's arrays have no known length, so their first elements stand for them.
  type :: f77_solve
    type(f77_problem), pointer :: f77
    integer, pointer, contiguous :: iuser(:)
    real(weir_real), pointer, contiguous :: ruser(:)
  end type

  type :: f77_problem
    type(weir_problem) :: problem
    integer(int64) :: handle = 0
    integer :: n = 0, m = 0
    procedure(), pointer, nopass :: objective => null(), gradient => null(), &
      constraints => null(), jacobian => null(), hessian => null(), iteration => null(), &
      log => null(), residuals => null(), residual_jacobian => null(), functions => null()
    type(f77_solve) :: reverse
    character(48) :: last_failure = ''  ! how a subroutine last said that it could not evaluate
    integer :: residual_count = 0
    ! An error of these routines' own. It is the latest until the module's last error changes.
    character(:), allocatable :: complaint, error_before_complaint
    logical :: has_wide_reals = .false.
  end type

  character(*), parameter :: single_precision_option = &
    'the value is a REAL, but must be DOUBLE PRECISION: write 1D-6, not 1E-6'
  character(*), parameter :: wide_integers = &
    'the pattern has 8-byte INTEGERs, but Weir takes 4: link weir-fortran-i8'
  character(*), parameter :: wide_reals = &
    'F has 16 bytes, but Weir takes 8: add -fdefault-double-8 to -fdefault-real-8'

contains

  include 'weir_f77_kinds.inc'

  subroutine create_f77(handle, n, m, status)
    integer(int64), intent(out) :: handle
    integer, intent(in) :: n, m
    integer, intent(out) :: status
    type(f77_problem), pointer :: f77
    integer :: failed
    handle = 0
    allocate (f77, stat=failed)
    if (failed /= 0) then
      status = WEIR_OUT_OF_MEMORY
      return
    end if
    f77%problem = weir_create(n, m)
    if (weir_get_status(f77%problem) /= WEIR_NO_RESULT) then
      status = merge(WEIR_INVALID_ARGUMENT, WEIR_TOO_LARGE, min(n, m) < 0)
      deallocate (f77)
      return
    end if
    handle = transfer(c_loc(f77), 0_c_intptr_t)
    f77%handle = handle
    f77%n = n
    f77%m = m
    status = WEIR_OK
  end subroutine

  function f77_of(handle) result(f77)
    integer(int64), intent(in) :: handle
    type(f77_problem), pointer :: f77
    f77 => null()
    if (handle /= 0) call c_f_pointer(transfer(int(handle, c_intptr_t), c_null_ptr), f77)
  end function

  ! For the handle 0, an empty problem, which the module refuses.
  type(weir_problem) function problem_of(handle)
    integer(int64), intent(in) :: handle
    type(f77_problem), pointer :: f77
    f77 => f77_of(handle)
    problem_of = weir_problem()
    if (associated(f77)) problem_of = f77%problem
  end function

  integer function n_of(handle)
    integer(int64), intent(in) :: handle
    type(f77_problem), pointer :: f77
    f77 => f77_of(handle)
    n_of = 0
    if (associated(f77)) n_of = f77%n
  end function

  integer function m_of(handle)
    integer(int64), intent(in) :: handle
    type(f77_problem), pointer :: f77
    f77 => f77_of(handle)
    m_of = 0
    if (associated(f77)) m_of = f77%m
  end function

  ! The outcome of a call that has evaluated the functions.
  integer function after_evaluations(handle, outcome) result(status)
    integer(int64), intent(in) :: handle
    integer, intent(in) :: outcome
    type(f77_problem), pointer :: f77
    status = outcome
    f77 => f77_of(handle)
    if (.not. associated(f77)) return
    if (allocated(f77%complaint)) deallocate (f77%complaint)
    if (f77%has_wide_reals) status = complain(handle, wide_reals)
  end function

  logical function is_given(routine)
    external :: routine, weirnone
    procedure(), pointer :: given
    given => routine
    is_given = .not. associated(given, weirnone)
  end function

  logical function has_succeeded(user_data, failed)
    class(*), intent(inout) :: user_data
    integer, intent(in) :: failed
    has_succeeded = failed == 0
    if (has_succeeded) return
    select type (solve => user_data)
    type is (f77_solve)
      write (solve%f77%last_failure, '(a, i0)') 'subroutine set IFAIL = ', failed
    end select
  end function

  ! Rewrites a message of the module: weir_set_hessian becomes WEIRSETHESSIAN, and a failure names
  ! the value of IFAIL.
  subroutine put_in_own_terms(text, last_failure)
    character(:), allocatable, intent(inout) :: text
    character(*), intent(in) :: last_failure
    character(*), parameter :: failure = 'callback has reported a failure'
    integer :: k
    k = index(text, failure)
    if (k > 0 .and. last_failure /= '') text = text(:k - 1)//trim(last_failure)//text(k + len(failure):)
    ! What follows a quote may be the user's own text.
    if (index(text, '"') > 0) return
    do while (index(text, 'weir_') > 0)
      k = index(text, 'weir_')
      do while (k <= len(text))
        if (text(k:k) == '_') text = text(:k - 1)//text(k + 1:)
        if (k > len(text)) exit
        if (text(k:k) < 'a' .or. text(k:k) > 'z') exit
        text(k:k) = achar(iachar(text(k:k)) - iachar('a') + iachar('A'))
        k = k + 1
      end do
    end do
  end subroutine

  recursive integer function call_functions(wanted, x, objective, constraints, gradient, jacobian, &
                                            user_data) result(mode)
    integer, intent(in) :: wanted
    real(weir_real), intent(in) :: x(:, :)
    real(weir_real), intent(inout) :: objective(:, :), constraints(:, :), gradient(:, :, :), &
                                      jacobian(:, :, :)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    mode = wanted
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%functions(mode, size(x, 2), size(x, 1), x, solve%f77%m, objective, constraints, &
                               gradient, jacobian, solve%iuser, solve%ruser, failed)
    end select
    mode = merge(ior(max(mode, 0), wanted), 0, has_succeeded(user_data, failed))
  end function

  recursive logical function call_objective(x, new_x, value, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: value
    class(*), intent(inout) :: user_data
    ! Only a 16-byte F reaches into the second word.
    integer(int64), parameter :: untouched = 1234567890123456789_int64
    real(weir_real) :: words(2)
    integer :: failed
    failed = 0
    words = [0.0_weir_real, transfer(untouched, value)]
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%objective(size(x), x, new_x, words(1), solve%iuser, solve%ruser, failed)
      solve%f77%has_wide_reals = transfer(words(2), untouched) /= untouched
      if (solve%f77%has_wide_reals) failed = 1 + weir_stop(solve%f77%problem)
      value = words(1)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_gradient(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%gradient(size(x), x, new_x, values, solve%iuser, solve%ruser, failed)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_constraints(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%constraints(size(x), x, new_x, size(values), values, &
                                 solve%iuser, solve%ruser, failed)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_jacobian(x, new_x, nonzeros, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    integer, intent(in) :: nonzeros
    real(weir_real), intent(inout) :: values(nonzeros)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%jacobian(size(x), x, new_x, solve%f77%m, nonzeros, values, &
                              solve%iuser, solve%ruser, failed)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_dense_jacobian(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    done = call_jacobian(x, new_x, size(values), values, user_data)
  end function

  recursive logical function call_sparse_jacobian(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    done = call_jacobian(x, new_x, size(values), values, user_data)
  end function

  recursive logical function call_residuals(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(out) :: values(:)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%residuals(size(x), x, new_x, size(values), values, &
                               solve%iuser, solve%ruser, failed)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_residual_jacobian(x, new_x, nonzeros, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    integer, intent(in) :: nonzeros
    real(weir_real), intent(inout) :: values(nonzeros)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%residual_jacobian(size(x), x, new_x, solve%f77%residual_count, nonzeros, values, &
                                       solve%iuser, solve%ruser, failed)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_dense_residual_jacobian(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    done = call_residual_jacobian(x, new_x, size(values), values, user_data)
  end function

  recursive logical function call_sparse_residual_jacobian(x, new_x, values, user_data) result(done)
    real(weir_real), intent(in) :: x(:)
    logical, intent(in) :: new_x
    real(weir_real), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    done = call_residual_jacobian(x, new_x, size(values), values, user_data)
  end function

  recursive logical function call_hessian(x, new_x, factor, y, new_y, nonzeros, values, &
                                          user_data) result(done)
    real(weir_real), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    integer, intent(in) :: nonzeros
    real(weir_real), intent(inout) :: values(nonzeros)
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%hessian(size(x), x, new_x, factor, size(y), y, new_y, nonzeros, values, &
                             solve%iuser, solve%ruser, failed)
    end select
    done = has_succeeded(user_data, failed)
  end function

  recursive logical function call_dense_hessian(x, new_x, factor, y, new_y, values, &
                                                user_data) result(done)
    real(weir_real), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    real(weir_real), intent(inout) :: values(:, :)
    class(*), intent(inout) :: user_data
    done = call_hessian(x, new_x, factor, y, new_y, size(values), values, user_data)
  end function

  recursive logical function call_sparse_hessian(x, new_x, factor, y, new_y, values, &
                                                 user_data) result(done)
    real(weir_real), intent(in) :: x(:), factor, y(:)
    logical, intent(in) :: new_x, new_y
    real(weir_real), intent(inout) :: values(:)
    class(*), intent(inout) :: user_data
    done = call_hessian(x, new_x, factor, y, new_y, size(values), values, user_data)
  end function

  recursive logical function call_iteration(problem, user_data) result(done)
    type(weir_problem), intent(in) :: problem
    class(*), intent(inout) :: user_data
    integer :: failed
    failed = 0
    select type (solve => user_data)
    type is (f77_solve)
      call solve%f77%iteration(solve%f77%handle, solve%iuser, solve%ruser, failed)
    end select
    done = failed == 0
  end function

  recursive subroutine call_log(line, log_data)
    character(*), intent(in) :: line
    class(*), intent(inout) :: log_data
    select type (log_data)
    type is (f77_problem)
      call log_data%log(line)
    end select
  end subroutine

end module

include 'weir_f77_callbacks.inc'
include 'weir_f77_requests.inc'
include 'weir_f77_routines.inc'
