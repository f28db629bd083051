# Compiles the Fortran 77 example with the habits of old codes. Each must work, or say why not.
cmake_minimum_required(VERSION 3.21)
file(READ ${ROOT}/fortran_bindings/examples/hs071_f77.f example)
cmake_path(GET LIBRARY PARENT_PATH folder)

function(expect pattern source)
  file(WRITE kinds.f "${source}")
  execute_process(COMMAND ${COMPILER} ${ARGN} -I${ROOT}/fortran_bindings kinds.f ${LIBRARY}
                          -Wl,-rpath,${folder} -o kinds
                  RESULT_VARIABLE failed OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT failed)
    execute_process(COMMAND ./kinds OUTPUT_VARIABLE output ERROR_VARIABLE output)
  endif()
  if(NOT output MATCHES "${pattern}")
    message(SEND_ERROR "With \"${ARGN}\" there is no \"${pattern}\" in: ${output}")
  endif()
endfunction()

set(optimum "f = 17.01402")
expect("omit_fdefault_integer_8" "${example}" -fdefault-integer-8)
expect("add -fdefault-double-8" "${example}" -fdefault-real-8)
expect(${optimum} "${example}" -fdefault-real-8 -fdefault-double-8)
string(REPLACE "DOUBLE PRECISION" "REAL" source "${example}")
expect(${optimum} "${source}" -fdefault-real-8)

foreach(value 1E-6 2.5E-7 1D-6 "1D0/3D6" "DBLE(1E-6)")
  string(REPLACE "OPTIONINT(H, 'max_iter', 100" "OPTIONDOUBLE(H, 'tol', ${value}" source "${example}")
  if(value MATCHES D)
    expect("f = 17.014" "${source}")
  else()
    expect("not 1E-6" "${source}")
  endif()
endforeach()
