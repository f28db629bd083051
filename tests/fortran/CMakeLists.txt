foreach(style module f77)
  file(GLOB source ${style}_test.f*)
  add_executable(fortran_${style}_test ${source})
  target_link_libraries(fortran_${style}_test PRIVATE weir::fortran)
  add_test(NAME Fortran.${style}.EveryRoutineWorks COMMAND fortran_${style}_test)
endforeach()

foreach(library fortran fortran_i8)
  if(NOT TARGET weir_${library})
    continue()
  endif()
  foreach(source requests_test.f90 requests_f77_test.f)
    cmake_path(GET source STEM name)
    add_executable(${library}_${name} ${source})
    target_link_libraries(${library}_${name} PRIVATE weir::${library})
    set_target_properties(${library}_${name} PROPERTIES Fortran_MODULE_DIRECTORY ${library}_${name})
    add_test(NAME Fortran.${library}.${name} COMMAND ${library}_${name})
  endforeach()
endforeach()

if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU AND NOT WEIR_SANITIZE)
  add_test(NAME Fortran.NamesNumbersOfTheWrongSize
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DCOMPILER=${CMAKE_Fortran_COMPILER}
            -DLIBRARY=$<TARGET_FILE:weir_fortran> -P ${CMAKE_CURRENT_SOURCE_DIR}/kinds.cmake)
endif()

add_test(NAME Fortran.CoversTheHeader
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DCOMPILER=${CMAKE_Fortran_COMPILER}
          -DMODULES=$<TARGET_PROPERTY:weir_fortran,Fortran_MODULE_DIRECTORY>
          -P ${CMAKE_CURRENT_SOURCE_DIR}/coverage.cmake)

if(WEIR_BUILD_EXAMPLES)
  foreach(example hs071_modern hs071_f77)
    check_example(${example} "f = 17\\.01402 at x = \\(1\\.00000, 4\\.74300, 3\\.82115, 1\\.37941\\)")
  endforeach()
  # NIST's certified values.
  check_example(fit_f77 "B1 = 2\\.38942E\\+02 \\+- 2\\.707E\\+00.*B2 = 5\\.50156E-04 \\+- 7\\.267E-06")
  # tanh(1) is 0.7616, and Euler's error is of the order of the step.
  check_example(regulator "cost 0\\.761[5-8]")
endif()

if(TARGET weir_routes)
  add_executable(fortran_iterates_test iterates_test.cpp)
  target_link_libraries(fortran_iterates_test PRIVATE weir_routes GTest::gtest_main)
  gtest_discover_tests(fortran_iterates_test DISCOVERY_MODE PRE_TEST)
endif()
