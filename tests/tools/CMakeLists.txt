add_library(mock_solver MODULE mock/solver.cpp)
target_include_directories(mock_solver PRIVATE ${PROJECT_SOURCE_DIR}/include_c/ipopt)

add_library(mock_functions MODULE mock/functions.c)
target_include_directories(mock_functions SYSTEM PRIVATE ${ASL_INCLUDE_DIR})

weir_add_test_program(tool_tests FOLDERS support nl bench command LIBRARIES weir_bench_core)
add_dependencies(tool_tests weir_command weir-bench weir_ipopt mock_solver ipopt_command
                 mock_functions)
target_compile_definitions(tool_tests PRIVATE
  WEIR_COMMAND="$<TARGET_FILE:weir_command>"
  IPOPT_COMMAND="$<TARGET_FILE:ipopt_command>"
  MOCK_FUNCTIONS="$<TARGET_FILE:mock_functions>"
  WEIR_BENCH="$<TARGET_FILE:weir-bench>"
  WEIR_DROP_IN="$<TARGET_FILE:weir_ipopt>"
  WEIR_LIBRARY="$<TARGET_FILE:weir>"
  WEIR_VERSION="${PROJECT_VERSION}"
  MOCK_SOLVER="$<TARGET_FILE:mock_solver>"
  SLSQP_SOLVER="$<$<TARGET_EXISTS:bench_slsqp>:$<TARGET_FILE:bench_slsqp>>"
  COBYLA_SOLVER="$<$<TARGET_EXISTS:bench_cobyla>:$<TARGET_FILE:bench_cobyla>>"
  TEST_FILES="${CMAKE_CURRENT_SOURCE_DIR}/files"
  PUBLIC_PROBLEMS="${PROJECT_SOURCE_DIR}/../shared/problems")

add_test(NAME generated_problems
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/generate/generate_test.py
          ${PROJECT_SOURCE_DIR}/tools/generate/generate.py $<TARGET_FILE:weir-bench>
          $<TARGET_FILE:weir_ipopt>)

add_test(NAME closed_loop
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/closed_loop_test.py
          $<TARGET_FILE:weir-closed-loop> $<TARGET_FILE:weir_ipopt>)
