add_library(mock_solver MODULE mock/solver.cpp)
target_include_directories(mock_solver PRIVATE ${PROJECT_SOURCE_DIR}/include_c/ipopt)

weir_add_test_program(bench_tests FOLDERS bench LIBRARIES weir_bench_core tool_fixture)
add_dependencies(bench_tests weir-bench weir_ipopt mock_solver)
target_compile_definitions(bench_tests PRIVATE
  WEIR_BENCH="$<TARGET_FILE:weir-bench>"
  WEIR_DROP_IN="$<TARGET_FILE:weir_ipopt>"
  WEIR_LIBRARY="$<TARGET_FILE:weir>"
  RELEASED_TABLES="${CMAKE_CURRENT_SOURCE_DIR}/release_1"
  MOCK_SOLVER="$<TARGET_FILE:mock_solver>"
  SLSQP_SOLVER="$<$<TARGET_EXISTS:bench_slsqp>:$<TARGET_FILE:bench_slsqp>>"
  COBYLA_SOLVER="$<$<TARGET_EXISTS:bench_cobyla>:$<TARGET_FILE:bench_cobyla>>")

add_test(NAME generated_problems
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/generate_test.py
          ${PROJECT_SOURCE_DIR}/benchmarks/generate/generate.py $<TARGET_FILE:weir-bench>
          $<TARGET_FILE:weir_ipopt>)

add_test(NAME planted_problems
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/planted_test.py
          ${PROJECT_SOURCE_DIR}/benchmarks ${PROJECT_BINARY_DIR})

add_test(NAME wheels
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/wheels_test.py
          ${PROJECT_SOURCE_DIR}/benchmarks/compare/wheels.py)

add_test(NAME closed_loop
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/closed_loop_test.py
          $<TARGET_FILE:weir-closed-loop> $<TARGET_FILE:weir_ipopt>)
