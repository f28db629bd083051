! Part of weir.f90: converts strings, and checks the sizes of arrays, which C cannot see.

pure function c_string(text)
  character(*), intent(in) :: text
  character(len_trim(text) + 1) :: c_string
  c_string = trim(text)//c_null_char
end function

! With 8-byte integers, one that does not fit becomes the nearest that does, which C then refuses as
! too large or out of range.
elemental integer(c_int) function narrowed(number)
  integer, intent(in) :: number
  integer, parameter :: largest = huge(0_c_int)
  narrowed = int(max(-largest, min(number, largest)), c_int)
end function

! The text with its first `old` replaced.
subroutine replace_in(text, old, new)
  character(:), allocatable, intent(inout) :: text
  character(*), intent(in) :: old, new
  integer :: place
  place = index(text, old)
  if (place > 0) text = text(:place - 1)//new//text(place + len(old):)
end subroutine

! NULL gives an empty text. Not a function, since gfortran keeps the length of such a result in a
! static variable, which threads would share.
subroutine copy_c_string(string, text)
  type(c_ptr), intent(in) :: string
  character(:), allocatable, intent(out) :: text
  character(kind=c_char), pointer :: letters(:)
  interface
    integer(c_size_t) function strlen(string) bind(c, name='strlen')
      import
      type(c_ptr), value :: string
    end function
  end interface
  text = ''
  if (.not. c_associated(string)) return
  call c_f_pointer(string, letters, [strlen(string)])
  text = transfer(letters, repeat(' ', size(letters)))
end subroutine

! Every status from C passes through here, so that weir_last_error tells of the latest failure.
integer function noted(problem, status)
  type(weir_problem), intent(in) :: problem
  integer(c_int), intent(in) :: status
  noted = status
  if (status /= WEIR_OK) call forget_refusal(problem)
end function

subroutine forget_refusal(problem)
  type(weir_problem), intent(in) :: problem
  if (.not. associated(problem%state)) return
  if (allocated(problem%state%refusal)) deallocate (problem%state%refusal)
end subroutine

integer function refused(problem, status, reason)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: status
  character(*), intent(in) :: reason
  refused = status
  if (associated(problem%state)) problem%state%refusal = reason
end function

integer function checked_count(problem, name, count, expected) result(status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  integer, intent(in) :: count, expected
  character(80) :: reason
  status = WEIR_OK
  if (count == expected) return
  write (reason, '(a, " has ", i0, " elements, but needs ", i0)') name, count, expected
  status = refused(problem, WEIR_INVALID_ARGUMENT, trim(reason))
end function

! Turns status to an error if the array is present and has another size.
subroutine check_size(problem, name, array, expected, status)
  type(weir_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(weir_real), intent(in), optional :: array(:)
  integer, intent(in) :: expected
  integer, intent(inout) :: status
  if (status /= WEIR_OK .or. .not. present(array)) return
  status = checked_count(problem, name, size(array), expected)
end subroutine

integer function checked_bounds(problem, lower, upper, expected) result(status)
  type(weir_problem), intent(in) :: problem
  real(weir_real), intent(in), optional :: lower(:), upper(:)
  integer, intent(in) :: expected
  status = WEIR_OK
  call check_size(problem, 'lower', lower, expected, status)
  call check_size(problem, 'upper', upper, expected, status)
end function

! Copies the first `nonzeros` positions, or all, to the two columns of pattern.
integer function copied_pattern(problem, rows, columns, nonzeros, pattern) result(status)
  type(weir_problem), intent(in) :: problem
  integer, intent(in) :: rows(:), columns(:)
  integer, intent(in), optional :: nonzeros
  integer, allocatable, intent(out) :: pattern(:, :)
  integer :: count, failed
  count = size(rows)
  if (present(nonzeros)) count = nonzeros
  status = checked_count(problem, 'columns', size(columns), size(rows))
  if (status /= WEIR_OK) return
  if (count < 0 .or. count > size(rows)) then
    status = refused(problem, WEIR_INVALID_ARGUMENT, &
                     'nonzeros is negative, or more than rows and columns hold')
    return
  end if
  if (narrowed(count) /= count) then
    status = refused(problem, WEIR_TOO_LARGE, 'a pattern has at most 2147483647 entries')
    return
  end if
  allocate (pattern(count, 2), stat=failed)
  if (failed /= 0) then
    status = refused(problem, WEIR_OUT_OF_MEMORY, 'no memory for the sparsity pattern')
    return
  end if
  pattern(:, 1) = rows(:count)
  pattern(:, 2) = columns(:count)
end function
