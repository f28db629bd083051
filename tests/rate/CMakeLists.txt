# A benchmark of the library's insides, which no client of the C interface could make.
add_executable(factor_rate factor_rate.cpp)
target_link_libraries(factor_rate PRIVATE weir_core)

add_executable(tnlp_overhead tnlp_overhead.cpp)
target_include_directories(tnlp_overhead PRIVATE ../ipopt)
target_link_libraries(tnlp_overhead PRIVATE weir::weir weir::ipopt)
