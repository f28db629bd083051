add_library(weir SHARED getters.cpp handle.cpp options.cpp setters.cpp)
add_library(weir::weir ALIAS weir)
target_include_directories(weir PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include_c>
                                       $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(weir PRIVATE weir_core)
target_link_options(weir PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/weir.map
                                 LINKER:-Bsymbolic-functions)
set_target_properties(weir PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  CXX_VISIBILITY_PRESET hidden
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/weir.map)

install(TARGETS weir)
install(FILES ${PROJECT_SOURCE_DIR}/include_c/weir.h TYPE INCLUDE)

add_subdirectory(ipopt)
