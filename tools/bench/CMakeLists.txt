# No solver and no BLAS is linked: each solve loads its own, after the thread count is set.
add_library(weir_bench_core STATIC arguments.cpp judge.cpp library.cpp measure.cpp
            posed_problem.cpp processes.cpp profile.cpp reference.cpp results.cpp summary.cpp
            units.cpp variation.cpp)
target_link_libraries(weir_bench_core PUBLIC weir_nl PRIVATE ${CMAKE_DL_LIBS})

add_executable(weir-bench main.cpp)
target_compile_definitions(weir-bench PRIVATE WEIR_VERSION="${PROJECT_VERSION}")
target_link_libraries(weir-bench PRIVATE weir_bench_core)
install(TARGETS weir-bench)

# A peer to compare with, which is not installed.
find_library(NLOPT_LIBRARY nlopt)
find_path(NLOPT_INCLUDE_DIR nlopt.h)
if(NLOPT_LIBRARY AND NLOPT_INCLUDE_DIR)
  add_library(bench_slsqp MODULE slsqp.cpp)
  target_include_directories(bench_slsqp PRIVATE ${PROJECT_SOURCE_DIR}/include_c/ipopt
                             ${PROJECT_SOURCE_DIR}/tools ${NLOPT_INCLUDE_DIR})
  target_link_libraries(bench_slsqp PRIVATE ${NLOPT_LIBRARY})
  add_dependencies(weir-bench bench_slsqp)
endif()
