# Each example must exit with 0 and print the known solution.
function(check_example name expected)
  add_test(NAME Examples.${name}.Succeeds COMMAND ${name})
  add_test(NAME Examples.${name}.PrintsItsSolution COMMAND ${name})
  set_tests_properties(Examples.${name}.PrintsItsSolution
    PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

check_example(hs071 "f = 17\\.01402 at x = \\(1\\.00000, 4\\.74300, 3\\.82115, 1\\.37941\\)")
# NIST's certified values.
check_example(curve_fit "demand 213\\.809 \\+- 12\\.35.*rate 0\\.547237 \\+- 0\\.1046")
# The best radius is sqrt(area / 6 pi) and the height twice that; d volume / d area is radius / 2.
check_example(can "area 300: radius 3\\.989, height 7\\.979, volume 398\\.9, gain 1\\.995.*\
area 600: radius 5\\.642, height 11\\.284, volume 1128\\.4, gain 2\\.821")
# The continuous problem's published optimum is 2.8673; Euler's error is of the order of the step.
check_example(control "optimal: cost 2\\.8(6[7-9]|7[0-2])")
# The pendulum comes to rest at pi / 6, where the torque that balances gravity is sin(pi / 6).
check_example(control_loop "time 12\\.0: angle 0\\.5236, torque 0\\.5000")
add_test(NAME Examples.control_loop.GoesOnAfterMissedDeadlines COMMAND control_loop 1e-12)
set_tests_properties(Examples.control_loop.GoesOnAfterMissedDeadlines
  PROPERTIES PASS_REGULAR_EXPRESSION "time 12\\.0: .*120 of 120 deadlines missed")

if(TARGET batch_openmp)
  check_example(batch_openmp "the last variable is 2\\.7726")  # log(16)
endif()
if(TARGET from_slsqp)
  # The multiplier is the distance from the centre to (3, 4), less 1.
  check_example(from_slsqp "x = 0\\.6000 0\\.8000, multiplier 4\\.0000")
  check_example(from_npsol "x = 0\\.6000 0\\.8000")
  check_example(from_minpack "x = 8\\.0000 0\\.6931")
  check_example(from_lbfgsb "x = 0\\.5000 0\\.2500")
endif()

function(check_sweep behaviour)
  add_test(NAME Examples.sweep.${behaviour}
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/sweep_test.py ${behaviour}
            $<TARGET_FILE:sweep> ${ARGN})
  set_tests_properties(Examples.sweep.${behaviour} PROPERTIES TIMEOUT 120 SKIP_RETURN_CODE 77)
endfunction()

check_sweep(MatchesTheClosedForm)
check_sweep(ThreadsMatchTheSerialResult)
check_sweep(RefusesABadThreadCount)
# Without a launcher the test reports a skip. MPI's own leaks would fail a sanitizer build.
if(TARGET sweep_mpi AND MPIEXEC_EXECUTABLE AND NOT WEIR_SANITIZE)
  set(mpi ${MPIEXEC_EXECUTABLE} $<TARGET_FILE:sweep_mpi>)
  check_sweep(TwoRanksShareABatch ${MPIEXEC_EXECUTABLE} $<TARGET_FILE:batch_mpi>)
endif()
check_sweep(TwoRanksMatchTheSerialResult ${mpi})
