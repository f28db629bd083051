# A libFuzzer program for each parser, which only the preset "fuzz" builds and runs. The targets
# exist in every configuration, so that clang-tidy finds how to compile them.
add_custom_target(fuzzers)

set(parsers src/core/options.cpp src/core/text.cpp capi/ipopt/option_file.cpp
            benchmarks/bench/reference.cpp tools/command/options.cpp)
list(TRANSFORM parsers PREPEND ${PROJECT_SOURCE_DIR}/)
set(folders benchmarks src capi capi/ipopt include_c include_c/ipopt)
list(TRANSFORM folders PREPEND ${PROJECT_SOURCE_DIR}/)
add_library(fuzz_parsers STATIC EXCLUDE_FROM_ALL harness.cpp ${parsers})
target_include_directories(fuzz_parsers PUBLIC ${folders})
target_link_libraries(fuzz_parsers PUBLIC weir_nl)
target_link_options(fuzz_parsers INTERFACE -fsanitize=fuzzer)
# A second entry for a source would have clang-tidy read it twice.
set_target_properties(fuzz_parsers PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)

function(add_fuzzer name runs)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_parsers)
  add_dependencies(fuzzers fuzz_${name})
  if(WEIR_SANITIZE MATCHES fuzzer)
    add_test(NAME Fuzz.${name}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:fuzz_${name}> ${runs}
              ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name} ${ARGN})
  endif()
endfunction()

add_fuzzer(command_options 30000)
add_fuzzer(names 10000)
add_fuzzer(nl_file 20000 ${PROJECT_SOURCE_DIR}/tests/tools/files)
add_fuzzer(numbers 100000)
add_fuzzer(option_file 10000)
add_fuzzer(options 3000)
add_fuzzer(tables 10000)
