# Writes programs from weir.h that compile and succeed only if the module has each of its functions,
# callback types and constants, and the include file each constant, with the header's values.
cmake_minimum_required(VERSION 3.21)

file(READ ${ROOT}/include_c/weir.h header)
string(REGEX REPLACE "/\\*([^*]|\\*+[^*/])*\\*+/" "" header "${header}")
string(REGEX MATCHALL "weir_[a-z0-9_]+\\)?\\(" names "${header}")
string(REGEX MATCHALL "WEIR_[A-Z0-9_]+ = -?[0-9]+" constants "${header}")
if(NOT names OR NOT constants)
  message(FATAL_ERROR "found nothing in weir.h")
endif()

list(TRANSFORM names REPLACE "([a-z0-9_]+).*" "      use weir, only: \\1\n")
list(TRANSFORM constants REPLACE "(.*) = (.*)" "      if (\\1 .ne. \\2)\n     &  error stop '\\1'\n")
string(JOIN "" imports ${names})
string(JOIN "" checks ${constants})
file(WRITE covers_module.f "${imports}      use weir\n      implicit none\n${checks}      end\n")
file(WRITE covers_include.f "      implicit none\n      include 'weir.inc'\n${checks}      end\n")
foreach(program covers_module covers_include)
  execute_process(COMMAND ${COMPILER} -I${MODULES} -I${ROOT}/fortran_bindings ${program}.f
                          -o ${program} COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ./${program} COMMAND_ERROR_IS_FATAL ANY)
endforeach()
