# What lets others find an installed Weir. Each file locates the tree from its own place in it.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/weir)
install(EXPORT weirTargets NAMESPACE weir:: DESTINATION ${package_dir})
configure_package_config_file(weirConfig.cmake.in weirConfig.cmake
                              INSTALL_DESTINATION ${package_dir} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(weirConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/weirConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/weirConfigVersion.cmake
        DESTINATION ${package_dir})

function(weir_install_pkgconfig name)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX
             BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig OUTPUT_VARIABLE prefix_from_here)
  # Appending keeps a folder that was given as an absolute path.
  set(prefix [[${prefix}]])
  cmake_path(APPEND prefix ${CMAKE_INSTALL_LIBDIR} OUTPUT_VARIABLE libdir)
  cmake_path(APPEND prefix ${CMAKE_INSTALL_INCLUDEDIR} OUTPUT_VARIABLE includedir)
  get_target_property(dependencies weir_static INTERFACE_LINK_LIBRARIES)
  # What the archives of GLPK, AMD and OpenBLAS need in turn, for a fully static link. They have
  # no pkg-config files to say so.
  foreach(indirect colamd suitesparseconfig z gmp ltdl gfortran quadmath m)
    execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=lib${indirect}.a
                    OUTPUT_VARIABLE archive OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(IS_ABSOLUTE "${archive}")
      list(APPEND dependencies -l${indirect})
    endif()
  endforeach()
  list(JOIN dependencies " " dependencies)
  configure_file(${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

weir_install_pkgconfig(weir)
weir_install_pkgconfig(weir-legacy)
if(TARGET weir_fortran_i8)
  weir_install_pkgconfig(weir-fortran-i8)
endif()
if(TARGET weir_fortran)
  weir_install_pkgconfig(weir-fortran)
endif()

if(PROJECT_IS_TOP_LEVEL)
  # The manual and the examples, in the layout that their links expect.
  install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
  foreach(folder docs examples_c fortran_bindings/examples python_bindings/examples)
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/${folder}/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder}
            PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)
  endforeach()
  install(FILES ${PROJECT_SOURCE_DIR}/include_c/weir.h DESTINATION ${CMAKE_INSTALL_DOCDIR}/include_c)
  include(debian.cmake)
endif()
