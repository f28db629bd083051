add_library(weir SHARED getters.cpp handle.cpp options.cpp reverse.cpp setters.cpp)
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

# An archive of the very objects that the shared library is made of.
add_library(weir_static STATIC $<TARGET_OBJECTS:weir> $<TARGET_OBJECTS:weir_core>)
add_library(weir::static ALIAS weir_static)
add_dependencies(weir_static weir)
target_include_directories(weir_static INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include_c>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# Its dependencies go by name, since their paths hold on this machine only.
get_target_property(dependencies weir_core WEIR_LIBRARY_NAMES)
list(TRANSFORM dependencies PREPEND -l)
target_link_libraries(weir_static INTERFACE ${dependencies})
set_target_properties(weir_static PROPERTIES
  OUTPUT_NAME weir
  EXPORT_NAME static
  LINKER_LANGUAGE CXX
  ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})

install(TARGETS weir weir_static EXPORT weirTargets)
install(FILES ${PROJECT_SOURCE_DIR}/include_c/weir.h TYPE INCLUDE)

add_subdirectory(ipopt)
