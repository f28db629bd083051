add_library(mock_functions MODULE mock/functions.c)
target_include_directories(mock_functions SYSTEM PRIVATE ${ASL_INCLUDE_DIR})

# Shared with tests/benchmarks.
add_library(tool_fixture STATIC support/fixture.cpp)
target_include_directories(tool_fixture PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(tool_fixture PUBLIC weir_nl GTest::gtest)
target_compile_definitions(tool_fixture PUBLIC
  TEST_FILES="${CMAKE_CURRENT_SOURCE_DIR}/files"
  PUBLIC_PROBLEMS="${PROJECT_SOURCE_DIR}/../shared/problems")

weir_add_test_program(tool_tests FOLDERS nl command LIBRARIES tool_fixture)
add_dependencies(tool_tests weir_command ipopt_command mock_functions)
target_compile_definitions(tool_tests PRIVATE
  WEIR_COMMAND="$<TARGET_FILE:weir_command>"
  IPOPT_COMMAND="$<TARGET_FILE:ipopt_command>"
  MOCK_FUNCTIONS="$<TARGET_FILE:mock_functions>"
  WEIR_VERSION="${PROJECT_VERSION}")
