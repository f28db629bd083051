add_library(weir_ipopt SHARED callbacks.cpp options.cpp problem.cpp solve.cpp)
add_library(weir::ipopt ALIAS weir_ipopt)
target_include_directories(weir_ipopt
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include_c/ipopt>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/weir/ipopt>)
target_link_libraries(weir_ipopt PRIVATE weir)
target_link_options(weir_ipopt PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/ipopt.map)
set_target_properties(weir_ipopt PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  INSTALL_RPATH $ORIGIN
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/ipopt.map)

install(TARGETS weir_ipopt)
# In a folder of their own, so that they never hide the headers of a real Ipopt.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include_c/ipopt DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/weir)
