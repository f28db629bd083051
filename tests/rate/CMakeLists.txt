# A benchmark of the library's insides, which no client of the C interface could make.
add_executable(factor_rate factor_rate.cpp)
target_link_libraries(factor_rate PRIVATE weir_core)
