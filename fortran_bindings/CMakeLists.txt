if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  # A callback must take arguments that it does not need.
  set(warnings -Wall -Wextra -Wno-unused-dummy-argument)
endif()
set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set(destination ${CMAKE_INSTALL_INCLUDEDIR}/weir/fortran)

add_library(weir_fortran SHARED weir.f90 weir_f77.f90)
add_library(weir::fortran ALIAS weir_fortran)
target_compile_options(weir_fortran PRIVATE
  ${warnings} "$<$<Fortran_COMPILER_ID:GNU>:-std=f2018;-frecursive>")
target_include_directories(weir_fortran PUBLIC $<BUILD_INTERFACE:${modules}>
                                               $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                               $<INSTALL_INTERFACE:${destination}>)
target_link_libraries(weir_fortran PUBLIC weir)
set_target_properties(weir_fortran PROPERTIES
  EXPORT_NAME fortran
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  INSTALL_RPATH $ORIGIN
  Fortran_MODULE_DIRECTORY ${modules})

install(TARGETS weir_fortran EXPORT weirTargets)
# With the sources, since a .mod file serves only the compiler that wrote it.
file(GLOB sources CONFIGURE_DEPENDS *.f90 *.inc)
install(FILES ${modules}/weir.mod ${sources} DESTINATION ${destination})

if(WEIR_BUILD_EXAMPLES)
  foreach(example hs071_modern regulator)
    add_executable(${example} examples/${example}.f90)
    target_compile_options(${example} PRIVATE ${warnings})
    target_link_libraries(${example} PRIVATE weir::fortran)
  endforeach()
  foreach(example hs071_f77 fit_f77)
    add_executable(${example} examples/${example}.f)
    target_link_libraries(${example} PRIVATE weir::fortran)
  endforeach()
endif()
