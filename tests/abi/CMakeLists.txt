set(python ${CMAKE_COMMAND} -E env CC=${CMAKE_C_COMPILER} NM=${CMAKE_NM} READELF=${CMAKE_READELF}
           ${Python3_EXECUTABLE} -B)
set(headers ${PROJECT_SOURCE_DIR}/include_c)

add_executable(list_names list_names.c)
target_link_libraries(list_names PRIVATE weir::weir)
add_custom_target(record_abi)

# The further arguments tell abi.py where to read the facts of this baseline.
function(check_baseline behaviour name)
  set(command ${python} ${CMAKE_CURRENT_SOURCE_DIR}/abi.py
              ${CMAKE_CURRENT_SOURCE_DIR}/baselines/${name}.txt ${ARGN})
  add_test(NAME Abi.${behaviour} COMMAND ${command})
  add_custom_target(record_${name} COMMAND ${command} --record VERBATIM)
  add_dependencies(record_abi record_${name})
endfunction()

check_baseline(TheLibraryMatchesItsBaseline library
  --header ${headers}/weir.h --soname $<TARGET_FILE:weir> --symbols $<TARGET_FILE:weir>
  --names $<TARGET_FILE:list_names> ${headers}/weir.h)
check_baseline(TheDropInMatchesItsBaseline drop_in
  --header ${headers}/ipopt/IpStdCInterface.h --header ${headers}/ipopt/weir_ipopt.h
  --fortran ${headers}/ipopt/IpReturnCodes.inc
  --soname $<TARGET_FILE:weir_ipopt> --soname $<TARGET_FILE:weir_as_ipopt>
  --symbols $<TARGET_FILE:weir_ipopt>)
if(TARGET weir_fortran)
  # Its symbols are left out, since each compiler spells them in its own way.
  check_baseline(FortranMatchesItsBaseline fortran --soname $<TARGET_FILE:weir_fortran>
    --fortran ${PROJECT_SOURCE_DIR}/fortran_bindings/weir.f90
    --fortran ${PROJECT_SOURCE_DIR}/fortran_bindings/weir_f77.f90)
endif()
if(WEIR_BUILD_TOOLS)
  check_baseline(TheCommandsMatchTheirBaseline commands
    --command $<TARGET_FILE:weir_command> --command $<TARGET_FILE:weir-bench>)
endif()

add_test(NAME Abi.TheCheckTellsBreaksFromAdditions
         COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/abi_test.py)
