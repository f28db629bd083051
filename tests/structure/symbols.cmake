# Sets `result` to the names that the program NM lists with the given arguments, without versions.
function(list_symbols result)
  execute_process(COMMAND ${NM} --portability ${ARGN} OUTPUT_VARIABLE table
                  COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "[@ ][^\n]*" "" table "${table}")
  string(REGEX MATCHALL "[^\n]+" names "${table}")
  set(${result} ${names} PARENT_SCOPE)
endfunction()
