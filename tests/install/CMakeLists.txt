# Each test is a function of clients.sh or of package.sh. They share one copy of Weir, which is
# installed in one place and then moved to another.
if(WEIR_SANITIZE) # A plain client cannot link a sanitized library.
  return()
endif()

set(environment
  SOURCE=${PROJECT_SOURCE_DIR} BUILD=${PROJECT_BINARY_DIR} WORK=${CMAKE_CURRENT_BINARY_DIR}/work
  VERSION=${PROJECT_VERSION} BINDIR=${CMAKE_INSTALL_BINDIR} LIBDIR=${CMAKE_INSTALL_LIBDIR}
  INCLUDEDIR=${CMAKE_INSTALL_INCLUDEDIR} CMAKE=${CMAKE_COMMAND} CPACK=${CMAKE_CPACK_COMMAND}
  CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER} CMAKE_GENERATOR=${CMAKE_GENERATOR})

function(add_install_test name script)
  add_test(NAME Install.${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(Install.${name} PROPERTIES
    ENVIRONMENT "${environment}" FIXTURES_REQUIRED installed SKIP_RETURN_CODE 77 TIMEOUT 900)
endfunction()

add_install_test(InstallsAndMoves package.sh install_and_move)
set_tests_properties(Install.InstallsAndMoves PROPERTIES
  FIXTURES_REQUIRED "" FIXTURES_SETUP installed)
add_install_test(NoFileNamesWhereItWasBuilt package.sh no_build_paths)
add_install_test(NothingShadowsIpopt package.sh nothing_shadows_ipopt)
add_install_test(TheDebianPackageNamesItsDependencies package.sh debian_package)
if(WEIR_BUILD_TOOLS)
  add_install_test(TheMovedCommandSolves package.sh moved_command)
endif()

add_install_test(TheHeaderIsCleanC99AndCxx clients.sh clean_header)
add_install_test(CLinksByPkgConfig clients.sh c_by_pkg_config)
add_install_test(CLinksStaticallyByPkgConfig clients.sh static_by_pkg_config)
add_install_test(CLinksFullyStatically clients.sh fully_static_by_pkg_config)
add_install_test(CLinksByFindPackage clients.sh c_by_find_package)
add_install_test(FindPackageRefusesWhatIsNotThere clients.sh find_package_refusals)
add_install_test(CLinksByFetchContent clients.sh c_by_fetch_content)
add_install_test(AnIpoptProgramBuildsByPkgConfig clients.sh ipopt_by_pkg_config)
if(TARGET weir_fortran)
  get_target_property(fortran_folder weir_fortran SOURCE_DIR)
  get_directory_property(compiler DIRECTORY ${fortran_folder} DEFINITION CMAKE_Fortran_COMPILER)
  list(APPEND environment FC=${compiler})
  add_install_test(FortranLinksByPkgConfig clients.sh fortran_by_pkg_config)
  add_install_test(FortranLinksByFindPackage clients.sh fortran_by_find_package)
endif()
