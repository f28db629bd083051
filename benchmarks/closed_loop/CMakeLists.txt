# A benchmark, which is not installed. A library with Ipopt's interface is loaded at run time.
add_executable(weir-closed-loop arguments.cpp loop.cpp main.cpp plants.cpp shooting.cpp solvers.cpp)
target_include_directories(weir-closed-loop PRIVATE ${PROJECT_SOURCE_DIR}/benchmarks)
target_link_libraries(weir-closed-loop PRIVATE weir ${CMAKE_DL_LIBS})
