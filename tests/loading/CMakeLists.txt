# Hosts that load the library at run time. None is linked to it, or it could never be unloaded.
# The heap is measured without malloc's thread cache, whose freed blocks count as in use.
weir_add_test_program(loading_tests FOLDERS . LIBRARIES ${CMAKE_DL_LIBS}
                      PROPERTIES ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
target_include_directories(loading_tests PRIVATE ${PROJECT_SOURCE_DIR}/include_c)
target_compile_definitions(loading_tests PRIVATE WEIR_LIBRARY="$<TARGET_FILE:weir>")
add_dependencies(loading_tests weir)

# The point of the unit disc that is nearest to (3, 4) is (3, 4) / 5.
set(solution "Weir ${PROJECT_VERSION}: x = \\(0\\.60000, 0\\.80000\\)")

function(check_host name expected)
  add_test(NAME Examples.${name}.Succeeds COMMAND ${ARGN} $<TARGET_FILE:weir>)
  add_test(NAME Examples.${name}.PrintsItsSolution COMMAND ${ARGN} $<TARGET_FILE:weir>)
  set_tests_properties(Examples.${name}.PrintsItsSolution
    PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

if(WEIR_BUILD_EXAMPLES)
  check_host(dlopen "${solution}" dlopen)
  # A sanitizer's runtime must be in the process from its start, and Python has none.
  if(NOT WEIR_SANITIZE)
    check_host(from_python "max_iter \\(integer, default 3000\\): [A-Za-z].*${solution}"
               Python3::Interpreter ${PROJECT_SOURCE_DIR}/examples_c/from_python.py)
  endif()
endif()
