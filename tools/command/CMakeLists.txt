add_library(weir_command_core STATIC arguments.cpp interrupt.cpp options.cpp program.cpp
  solution_file.cpp solve.cpp suffixes.cpp)
target_link_libraries(weir_command_core PUBLIC weir::weir weir_nl weir_ipopt_options)

add_executable(weir_command report.cpp weir_main.cpp)
target_link_libraries(weir_command PRIVATE weir_command_core)
file(RELATIVE_PATH library_from_binary ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(weir_command PROPERTIES
  OUTPUT_NAME weir
  INSTALL_RPATH $ORIGIN/${library_from_binary})
install(TARGETS weir_command)
install(FILES weir.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# In a folder of its own, so that it hides a real Ipopt only where that is put on the PATH.
add_executable(ipopt_command ipopt_log.cpp ipopt_main.cpp)
target_link_libraries(ipopt_command PRIVATE weir_command_core)
set_target_properties(ipopt_command PROPERTIES
  OUTPUT_NAME ipopt
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/weir/ipopt/bin
  INSTALL_RPATH $ORIGIN/../../..)
install(TARGETS ipopt_command DESTINATION ${CMAKE_INSTALL_LIBDIR}/weir/ipopt/bin)
