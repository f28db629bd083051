# Real clients of MINPACK, into which the stand-ins are preloaded.
add_test(NAME Legacy.SolvesAsManyOfArgonnesProblemsAsMinpack
  COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/benchmarks/compare/minpack.py
          $<TARGET_FILE:weir_legacy>)
set_tests_properties(Legacy.SolvesAsManyOfArgonnesProblemsAsMinpack PROPERTIES SKIP_RETURN_CODE 77)

find_program(WEIR_RSCRIPT Rscript)
if(WEIR_RSCRIPT)
  add_test(NAME Legacy.ServesMinpackLmInR
    COMMAND ${CMAKE_COMMAND} -E env LD_PRELOAD=$<TARGET_FILE:weir_legacy>
            ${WEIR_RSCRIPT} ${CMAKE_CURRENT_SOURCE_DIR}/boxbod.R)
endif()
