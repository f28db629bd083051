add_executable(weir_command arguments.cpp interrupt.cpp main.cpp report.cpp solve.cpp)
target_link_libraries(weir_command PRIVATE weir::weir weir_nl)
file(RELATIVE_PATH library_from_binary ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(weir_command PROPERTIES
  OUTPUT_NAME weir
  INSTALL_RPATH $ORIGIN/${library_from_binary})
install(TARGETS weir_command)
