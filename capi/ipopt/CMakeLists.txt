# Ipopt's options, which the commands take too.
add_library(weir_ipopt_options OBJECT names.cpp option_file.cpp options.cpp output.cpp settings.cpp)
target_include_directories(weir_ipopt_options INTERFACE .. ${PROJECT_SOURCE_DIR}/include_c/ipopt)
target_link_libraries(weir_ipopt_options PRIVATE weir)

add_library(weir_ipopt_objects OBJECT bridge.cpp callbacks.cpp fortran.cpp iterate.cpp problem.cpp
                                      solve.cpp)
target_include_directories(weir_ipopt_objects PRIVATE ${PROJECT_SOURCE_DIR}/include_c/ipopt)
target_link_libraries(weir_ipopt_objects PRIVATE weir)

# Programs include the headers by their bare names, or under coin/ or coin-or/.
set(prefixed ${CMAKE_CURRENT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${prefixed})
foreach(prefix coin coin-or)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include_c/ipopt ${prefixed}/${prefix} SYMBOLIC)
endforeach()

function(weir_add_drop_in name)
  add_library(${name} SHARED $<TARGET_OBJECTS:weir_ipopt_objects>
                             $<TARGET_OBJECTS:weir_ipopt_options>)
  target_include_directories(${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include_c/ipopt> $<BUILD_INTERFACE:${prefixed}>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/weir/ipopt>)
  target_link_libraries(${name} PRIVATE weir)
  target_link_options(${name} PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/ipopt.map
                                      LINKER:-Bsymbolic-functions)
  set_target_properties(${name} PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/ipopt.map ${ARGN})
endfunction()

weir_add_drop_in(weir_ipopt EXPORT_NAME ipopt INSTALL_RPATH $ORIGIN
                 VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(weir::ipopt ALIAS weir_ipopt)
install(TARGETS weir_ipopt EXPORT weirTargets)

# Whatever bears Ipopt's own file names goes into folders that no tool searches unasked, so that
# installing Weir never hides a real Ipopt.
set(folder weir/ipopt)
set(built ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/${folder})
weir_add_drop_in(weir_as_ipopt OUTPUT_NAME ipopt SOVERSION 3 INSTALL_RPATH $ORIGIN/../..
                 LIBRARY_OUTPUT_DIRECTORY ${built})
add_custom_command(TARGET weir_as_ipopt POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink libipopt.so.3 ${built}/libipopt.so.1)
install(TARGETS weir_as_ipopt DESTINATION ${CMAKE_INSTALL_LIBDIR}/${folder})
install(FILES ${built}/libipopt.so.1 DESTINATION ${CMAKE_INSTALL_LIBDIR}/${folder})

foreach(prefix "" /coin /coin-or)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/include_c/ipopt/
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder}${prefix})
endforeach()

file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/${folder}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR}/${folder})
configure_file(${PROJECT_SOURCE_DIR}/pkgconfig/ipopt.pc.in ipopt.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ipopt.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/${folder}/pkgconfig)
