add_executable(weir_command arguments.cpp interrupt.cpp main.cpp options.cpp report.cpp
  solution_file.cpp solve.cpp suffixes.cpp)
target_link_libraries(weir_command PRIVATE weir::weir weir_nl)
file(RELATIVE_PATH library_from_binary ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(weir_command PROPERTIES
  OUTPUT_NAME weir
  INSTALL_RPATH $ORIGIN/${library_from_binary})
install(TARGETS weir_command)
install(FILES weir.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
