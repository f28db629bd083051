# Stand-ins for SLSQP and MINPACK. They are callers of weir.h, and need no Fortran compiler.
add_library(weir_legacy SHARED checks.cpp fits.cpp hessian_estimate.cpp minpack_run.cpp qr.cpp
                               slsqp.cpp systems.cpp)
add_library(weir::legacy ALIAS weir_legacy)
target_include_directories(weir_legacy PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/..>)
target_link_libraries(weir_legacy PRIVATE weir)
target_link_options(weir_legacy PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/legacy.map LINKER:-Bsymbolic-functions)
set_target_properties(weir_legacy PROPERTIES
  EXPORT_NAME legacy
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  INSTALL_RPATH $ORIGIN
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/legacy.map)
install(TARGETS weir_legacy EXPORT weirTargets)
