# No solver and no BLAS is linked: each solve loads its own, after the thread count is set.
add_library(weir_bench_core STATIC arguments.cpp judge.cpp library.cpp measure.cpp
            posed_problem.cpp processes.cpp profile.cpp reference.cpp results.cpp summary.cpp
            units.cpp variation.cpp)
target_include_directories(weir_bench_core PUBLIC ${PROJECT_SOURCE_DIR}/benchmarks)
target_link_libraries(weir_bench_core PUBLIC weir_nl PRIVATE ${CMAKE_DL_LIBS})

add_executable(weir-bench main.cpp)
target_compile_definitions(weir-bench PRIVATE WEIR_VERSION="${PROJECT_VERSION}")
target_link_libraries(weir-bench PRIVATE weir_bench_core)
install(TARGETS weir-bench)

# A process holds one libstdc++.so.6. With the program's own linked in, each solver loads the one
# that it was built for: conda-forge's Ipopt needs a newer one than Debian's. The sanitizers need
# the shared library.
include(CheckLinkerFlag)
check_linker_flag(CXX -static-libstdc++ WEIR_HAS_STATIC_LIBSTDCXX)
if(WEIR_HAS_STATIC_LIBSTDCXX AND NOT WEIR_SANITIZE)
  target_link_options(weir-bench PRIVATE -static-libstdc++)
endif()

# Peers to compare with, which are not installed.
set(peer_folders benchmarks include_c/ipopt tools)
list(TRANSFORM peer_folders PREPEND ${PROJECT_SOURCE_DIR}/)
add_library(bench_uno MODULE uno.cpp)
target_include_directories(bench_uno PRIVATE ${peer_folders})
target_link_libraries(bench_uno PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(weir-bench bench_uno)

find_library(NLOPT_LIBRARY nlopt)
find_path(NLOPT_INCLUDE_DIR nlopt.h)
if(NLOPT_LIBRARY AND NLOPT_INCLUDE_DIR)
  add_library(bench_nlopt_peer OBJECT nlopt_peer.cpp)
  set_target_properties(bench_nlopt_peer PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(bench_nlopt_peer PUBLIC ${peer_folders} ${NLOPT_INCLUDE_DIR})
  target_link_libraries(bench_nlopt_peer PUBLIC ${NLOPT_LIBRARY})
  foreach(peer slsqp cobyla)
    add_library(bench_${peer} MODULE ${peer}.cpp)
    target_link_libraries(bench_${peer} PRIVATE bench_nlopt_peer)
    add_dependencies(weir-bench bench_${peer})
  endforeach()
endif()
