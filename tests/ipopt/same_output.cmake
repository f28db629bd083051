# ON_IPOPT and ON_WEIR are one source, compiled against each. They must print the same, which
# matches EXPECTED.
execute_process(COMMAND ${ON_IPOPT} OUTPUT_VARIABLE by_ipopt COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${ON_WEIR} OUTPUT_VARIABLE by_weir COMMAND_ERROR_IS_FATAL ANY)
if(NOT by_weir STREQUAL by_ipopt OR NOT by_weir MATCHES "${EXPECTED}")
  message(FATAL_ERROR "Ipopt:\n${by_ipopt}\nWeir:\n${by_weir}")
endif()
