find_path(ASL_INCLUDE_DIR asl.h PATH_SUFFIXES ampl-netlib-solvers asl)
find_library(ASL_LIBRARY NAMES amplsolver asl)
if(NOT ASL_INCLUDE_DIR OR NOT ASL_LIBRARY)
  message(FATAL_ERROR "The tools need the AMPL Solver Library (Debian: libamplsolver-dev). "
                      "To build the library alone, pass -DWEIR_BUILD_TOOLS=OFF.")
endif()

add_library(weir_nl STATIC check.cpp fields.cpp header.cpp imports.cpp library.cpp model.cpp names.cpp text.cpp
  unsupported.cpp)
target_include_directories(weir_nl PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_include_directories(weir_nl SYSTEM PRIVATE ${ASL_INCLUDE_DIR})
target_link_libraries(weir_nl PRIVATE ${ASL_LIBRARY} m ${CMAKE_DL_LIBS})
