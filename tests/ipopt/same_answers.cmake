# PROGRAM is linked to the real Ipopt. It must print the same, which matches EXPECTED, when the
# loader finds the drop-in in FOLDER instead.
set(on_weir ${CMAKE_COMMAND} -E env LD_LIBRARY_PATH=${FOLDER})
execute_process(COMMAND ${on_weir} ldd ${PROGRAM} OUTPUT_VARIABLE swapped)
execute_process(COMMAND ldd ${PROGRAM} OUTPUT_VARIABLE plain)
if(NOT swapped MATCHES "libweir" OR plain MATCHES "libweir")
  message(FATAL_ERROR "the two runs do not use the two libraries:\n${plain}\n${swapped}")
endif()

execute_process(COMMAND ${PROGRAM} ${ARGUMENT} OUTPUT_VARIABLE by_ipopt COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${on_weir} ${PROGRAM} ${ARGUMENT} OUTPUT_VARIABLE by_weir
                COMMAND_ERROR_IS_FATAL ANY)
if(NOT by_weir STREQUAL by_ipopt OR NOT by_weir MATCHES "${EXPECTED}")
  message(FATAL_ERROR "Ipopt:\n${by_ipopt}\nWeir:\n${by_weir}")
endif()
