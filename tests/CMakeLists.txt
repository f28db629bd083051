find_package(GTest REQUIRED)
find_package(Python3 REQUIRED)
include(GoogleTest)

# Tests spend their time in the library, so optimizing them further would only slow the build.
add_compile_options($<IF:$<CONFIG:Debug>,-O0,-O1>)

# One GoogleTest program from the given sources and folders, linked to the given libraries.
function(weir_add_test_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;SOURCES;LIBRARIES;PROPERTIES")
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns} ${arg_SOURCES})
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gtest_main)
  if(NOT WEIR_UNITY_BUILD)
    target_precompile_headers(${name} PRIVATE <gtest/gtest.h>)
  endif()
  if(NOT WEIR_SANITIZE MATCHES address)
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                         PROPERTIES TIMEOUT 300 ${arg_PROPERTIES})
    return()
  endif()
  # Under the address sanitizer, a process takes longer to start than most tests take to run.
  set(shards 4)
  foreach(number RANGE 1 ${shards})
    math(EXPR index "${number} - 1")
    add_test(NAME ${name}.${number}
             COMMAND ${CMAKE_COMMAND} -E env GTEST_TOTAL_SHARDS=${shards} GTEST_SHARD_INDEX=${index}
                     $<TARGET_FILE:${name}> --gtest_brief=1)
    set_tests_properties(${name}.${number} PROPERTIES TIMEOUT 1200 ${arg_PROPERTIES})
  endforeach()
endfunction()

weir_add_test_program(unit_tests
  FOLDERS core linalg evaluation hessian kkt subproblem acceptance verdict solver analysis
  LIBRARIES weir_core)
weir_add_test_program(api_tests
  FOLDERS support capi problems stress
  SOURCES ipopt/*_test.cpp
  LIBRARIES weir weir_ipopt weir_legacy ${WEIR_GLPK_LIBRARY} ${WEIR_LAPACK_LIBRARY} ${CMAKE_DL_LIBS})
weir_unite_by_folder(api_tests)
# Inlined into its callers, its replacement of operator new would draw false warnings.
set_source_files_properties(support/allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(api_tests PRIVATE ${WEIR_GLPK_INCLUDE_DIR})

# The part of api_tests that the thread sanitizer runs, so that it need not build the rest.
if(WEIR_SANITIZE STREQUAL thread)
  file(GLOB helpers CONFIGURE_DEPENDS support/*.cpp problems/*.cpp)
  list(FILTER helpers EXCLUDE REGEX "_test\\.cpp$")
  weir_add_test_program(thread_tests
    SOURCES capi/repeatable_test.cpp capi/threads_option_test.cpp ${helpers}
    LIBRARIES weir ${WEIR_GLPK_LIBRARY} ${WEIR_LAPACK_LIBRARY})
  weir_unite_by_folder(thread_tests)
  target_include_directories(thread_tests PRIVATE ${WEIR_GLPK_INCLUDE_DIR})
endif()

# The tests compile their locales, so that none need be installed.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
function(compile_locale name source characters)
  if(EXISTS ${locales}/${name})
    return()
  endif()
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i ${source} -f ${characters} ${locales}/${name}
                  RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    file(REMOVE_RECURSE ${locales}/${name})
  endif()
endfunction()
compile_locale(test-de de_DE ISO-8859-1)
compile_locale(test-tr tr_TR ISO-8859-9)

# SHARED_DIR is optional: the one test that reads it is skipped without it.
target_compile_definitions(api_tests PRIVATE LOCALE_DIR="${locales}"
                                             PROJECT_VERSION="${PROJECT_VERSION}"
                                             SHARED_DIR="${PROJECT_SOURCE_DIR}/../shared")

add_subdirectory(abi)
add_subdirectory(docs)
add_subdirectory(install)
add_subdirectory(ipopt)
add_subdirectory(loading)
add_subdirectory(python)
add_subdirectory(rate)
add_subdirectory(structure)
if(WEIR_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(WEIR_BUILD_TOOLS)
  add_subdirectory(fuzz)
  add_subdirectory(tools)
  add_subdirectory(benchmarks)
endif()
# A sanitized library cannot be preloaded into a plain program.
if(NOT WEIR_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(legacy)
endif()
if(TARGET weir_fortran)
  add_subdirectory(fortran)
endif()
