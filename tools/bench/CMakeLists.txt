# No solver and no BLAS is linked: each solve loads its own, after the thread count is set.
add_library(weir_bench_core STATIC arguments.cpp judge.cpp library.cpp measure.cpp processes.cpp
            profile.cpp reference.cpp results.cpp summary.cpp)
target_link_libraries(weir_bench_core PUBLIC weir_nl PRIVATE ${CMAKE_DL_LIBS})

add_executable(weir-bench main.cpp)
target_compile_definitions(weir-bench PRIVATE WEIR_VERSION="${PROJECT_VERSION}")
target_link_libraries(weir-bench PRIVATE weir_bench_core)
install(TARGETS weir-bench)
