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

# In a folder of their own, so that they hide a real Ipopt only where that is put on the PATH. They are
# one program, which reads the options variable of the name that it is run by.
add_library(ipopt_command_objects OBJECT ipopt_log.cpp ipopt_main.cpp sensitivities.cpp)
target_link_libraries(ipopt_command_objects PUBLIC weir_command_core)
foreach(name ipopt ipopt_sens)
  add_executable(${name}_command)
  target_link_libraries(${name}_command PRIVATE ipopt_command_objects)
  set_target_properties(${name}_command PROPERTIES
    OUTPUT_NAME ${name}
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/weir/ipopt/bin
    INSTALL_RPATH $ORIGIN/../../..)
  install(TARGETS ${name}_command DESTINATION ${CMAKE_INSTALL_LIBDIR}/weir/ipopt/bin)
endforeach()
