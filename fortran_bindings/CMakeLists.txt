if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  # A callback must take arguments that it does not need.
  set(warnings -Wall -Wextra -Wno-unused-dummy-argument)
endif()
file(GLOB sources CONFIGURE_DEPENDS *.f90 *.inc)

# A library from the sources in a folder. They are installed too, since a .mod file serves only the
# compiler that wrote it.
function(weir_add_fortran_library name folder)
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/${name}_modules)
  set(destination ${CMAKE_INSTALL_INCLUDEDIR}/weir/${name})
  add_library(weir_${name} SHARED ${folder}/weir.f90 ${folder}/weir_f77.f90)
  add_library(weir::${name} ALIAS weir_${name})
  target_compile_options(weir_${name} PRIVATE
    ${warnings} "$<$<Fortran_COMPILER_ID:GNU>:-std=f2018;-frecursive>")
  target_include_directories(weir_${name} PUBLIC $<BUILD_INTERFACE:${modules}>
                                                 $<BUILD_INTERFACE:${folder}>
                                                 $<INSTALL_INTERFACE:${destination}>)
  target_link_libraries(weir_${name} PUBLIC weir)
  set_target_properties(weir_${name} PROPERTIES
    EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}
    INSTALL_RPATH $ORIGIN
    Fortran_MODULE_DIRECTORY ${modules})
  install(TARGETS weir_${name} EXPORT weirTargets)
  list(TRANSFORM sources REPLACE ".*/" "${folder}/" OUTPUT_VARIABLE own_sources)
  install(FILES ${modules}/weir.mod ${own_sources} DESTINATION ${destination})
endfunction()

weir_add_fortran_library(fortran ${CMAKE_CURRENT_SOURCE_DIR})

# For programs with 8-byte INTEGERs: the same sources, but for the test at the end of weir.inc.
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  set(wide ${CMAKE_CURRENT_BINARY_DIR}/i8)
  foreach(source IN LISTS sources)
    cmake_path(GET source FILENAME name)
    if(NOT name STREQUAL weir.inc)
      configure_file(${name} ${wide}/${name} COPYONLY)
    endif()
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS weir.inc)
  file(READ weir.inc constants)
  string(REGEX REPLACE "! This library's INTEGER.*" [[
! This library's INTEGER has eight bytes. With four, the first of these
! divides by zero, and the second has the compiler print its name.
      INTEGER WEIR_ADD_FDEFAULT_INTEGER_8, WEIR_INTEGER_FITS
      PARAMETER (WEIR_ADD_FDEFAULT_INTEGER_8 = 1 / (BIT_SIZE(0) / 64))
      PARAMETER (WEIR_INTEGER_FITS = WEIR_ADD_FDEFAULT_INTEGER_8)
]] constants "${constants}")
  file(CONFIGURE OUTPUT ${wide}/weir.inc CONTENT "${constants}" @ONLY)
  weir_add_fortran_library(fortran_i8 ${wide})
  target_compile_options(weir_fortran_i8 PUBLIC $<$<COMPILE_LANGUAGE:Fortran>:-fdefault-integer-8>)
endif()

if(WEIR_BUILD_EXAMPLES)
  foreach(example hs071_modern regulator)
    add_executable(${example} examples/${example}.f90)
    target_compile_options(${example} PRIVATE ${warnings})
    target_link_libraries(${example} PRIVATE weir::fortran)
  endforeach()
  foreach(example hs071_f77 fit_f77 from_lbfgsb from_npsol)
    add_executable(${example} examples/${example}.f)
    target_link_libraries(${example} PRIVATE weir::fortran)
  endforeach()
  foreach(example from_slsqp from_minpack)
    add_executable(${example} examples/${example}.f)
    target_link_libraries(${example} PRIVATE weir::legacy)
  endforeach()
endif()
