! Part of weir_f77.f90: notices numbers of the wrong size, which a compiler cannot see through an
! implicit interface, and keeps the message that says so.

integer function complain(handle, reason) result(status)
  integer(int64), intent(in) :: handle
  character(*), intent(in) :: reason
  type(f77_problem), pointer :: f77
  status = WEIR_INVALID_ARGUMENT
  f77 => f77_of(handle)
  if (.not. associated(f77)) return
  f77%complaint = reason
  f77%error_before_complaint = weir_last_error(f77%problem)
end function

! Whether the first four bytes of a value are a REAL such as 1E-6, and the rest only what lay
! behind it. A double is taken for one if its low bits spell a number of two digits, as about one
! computed double in a million does, or if it is subnormal.
logical function is_single_precision(value)
  real(weir_real), intent(in) :: value
  real(real32), parameter :: least_option = 1e-20, largest_option = 1e20
  integer, parameter :: bits_beyond_single = digits(value) - digits(least_option)
  integer(int32) :: words(2)
  real(real32) :: single, rounded
  real(weir_real) :: written
  character(32) :: text
  words = transfer(value, words)
  single = transfer(words(1), single)
  is_single_precision = words(1) /= 0 .and. words(2) == 0
  ! Bit patterns are compared, since a comparison of reals could trap on a NaN.
  if (words(1) < transfer(least_option, words(1)) .or. &
      words(1) > transfer(largest_option, words(1)) .or. &
      trailz(words(1)) >= bits_beyond_single) return
  write (text, '(es10.1)') single
  read (text, *) rounded
  if (transfer(rounded, words(1)) /= words(1)) return
  write (text, '(es32.11e3)') value
  read (text, *) written
  is_single_precision = any(transfer(written, words) /= words)
end function

! An 8-byte INTEGER reads as itself and a 0, which is no index.
logical function has_wide_indices(nonzeros, rows, columns)
  integer, intent(in) :: nonzeros, rows(*), columns(*)
  has_wide_indices = nonzeros >= 2 .and. kind(nonzeros) == int32
  if (has_wide_indices) has_wide_indices = all(rows(2:nonzeros:2) == 0) .and. &
    all(columns(2:nonzeros:2) == 0) .and. all(rows(1:nonzeros:2) > 0) .and. &
    all(columns(1:nonzeros:2) > 0)
end function
