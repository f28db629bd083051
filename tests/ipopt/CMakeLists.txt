# Programs that were written for Ipopt. The *_test.cpp files here belong to api_tests.
set(fortran_answer "5\\.0000  1\\.0000  0\\.0000  1\\.0000  4\\.0000  0\\.0000  2\\.0000")

function(add_fortran_client name headers library)
  add_executable(${name} client.f current.F)
  target_include_directories(${name} PRIVATE ${headers})
  target_link_libraries(${name} PRIVATE ${library})
endfunction()

if(CMAKE_Fortran_COMPILER)
  add_fortran_client(fortran_on_drop_in ${PROJECT_SOURCE_DIR}/include_c/ipopt weir_as_ipopt)
  target_compile_definitions(fortran_on_drop_in PRIVATE HAS_CURRENT)
  add_test(NAME DropIn.ServesAllTwelveFortranRoutines COMMAND fortran_on_drop_in)
  set_tests_properties(DropIn.ServesAllTwelveFortranRoutines
    PROPERTIES PASS_REGULAR_EXPRESSION "${fortran_answer}")
endif()

add_executable(tnlp_on_weir tnlp_client.cpp)
target_link_libraries(tnlp_on_weir PRIVATE weir::ipopt)
set_target_properties(tnlp_on_weir PROPERTIES CXX_STANDARD 11)
set(tnlp_answer "exact: status 0, success 1, f 17\\.01402, x 1\\.0000 4\\.7430 3\\.8211 1\\.3794")
add_test(NAME DropIn.ServesACxx11Program COMMAND tnlp_on_weir)
set_tests_properties(DropIn.ServesACxx11Program PROPERTIES PASS_REGULAR_EXPRESSION "${tnlp_answer}")

find_library(WEIR_REAL_IPOPT ipopt)
find_path(WEIR_REAL_IPOPT_HEADERS IpStdCInterface.h PATH_SUFFIXES coin coin-or)
# The sanitizers would report the real Ipopt's faults.
if(NOT WEIR_REAL_IPOPT OR NOT WEIR_REAL_IPOPT_HEADERS OR WEIR_SANITIZE)
  return()
endif()

function(compare name program argument expected)
  add_test(NAME DropIn.${name}
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${program}> -DARGUMENT=${argument}
            -DFOLDER=$<TARGET_FILE_DIR:weir_as_ipopt> -DEXPECTED=${expected}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/same_answers.cmake)
endfunction()

add_executable(c_on_ipopt ${PROJECT_SOURCE_DIR}/examples_c/hs071_ipopt.c)
target_include_directories(c_on_ipopt SYSTEM PRIVATE ${WEIR_REAL_IPOPT_HEADERS})
target_link_libraries(c_on_ipopt PRIVATE ${WEIR_REAL_IPOPT})
compare(OneBinaryMinimizesAlikeOnBothLibraries c_on_ipopt min "f 17\\.01402")
compare(OneBinaryMaximizesAlikeOnBothLibraries c_on_ipopt max "f -17\\.01402")

add_executable(tnlp_on_ipopt tnlp_client.cpp)
target_include_directories(tnlp_on_ipopt SYSTEM PRIVATE ${WEIR_REAL_IPOPT_HEADERS})
target_compile_definitions(tnlp_on_ipopt PRIVATE HAVE_CSTDDEF)
target_link_libraries(tnlp_on_ipopt PRIVATE ${WEIR_REAL_IPOPT})
set_target_properties(tnlp_on_ipopt PROPERTIES CXX_STANDARD 11 EXPORT_COMPILE_COMMANDS OFF)
add_test(NAME DropIn.OneCxxSourcePrintsTheSameOnBothLibraries
  COMMAND ${CMAKE_COMMAND} -DON_IPOPT=$<TARGET_FILE:tnlp_on_ipopt>
          -DON_WEIR=$<TARGET_FILE:tnlp_on_weir> -DEXPECTED=${tnlp_answer}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/same_output.cmake)

if(CMAKE_Fortran_COMPILER)
  add_fortran_client(fortran_on_ipopt ${WEIR_REAL_IPOPT_HEADERS} ${WEIR_REAL_IPOPT})
  compare(OneFortranBinarySolvesAlikeOnBothLibraries fortran_on_ipopt "" "${fortran_answer}")
endif()
