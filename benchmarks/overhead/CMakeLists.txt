add_library(weir_routes STATIC hs071.c through_c.c through_module.f90)
target_include_directories(weir_routes PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(weir_routes PRIVATE weir weir_fortran weir_ipopt)

add_executable(weir-overhead main.cpp)
target_link_libraries(weir-overhead PRIVATE weir_routes)
