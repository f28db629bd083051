foreach(example hs071 curve_fit can control control_loop)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE weir::weir m)
endforeach()

# It takes the types from weir.h, and links nothing of Weir.
add_executable(dlopen dlopen.c)
target_include_directories(dlopen PRIVATE ${PROJECT_SOURCE_DIR}/include_c)
target_link_libraries(dlopen PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(dlopen weir)

add_executable(hs071_ipopt hs071_ipopt.c)
target_link_libraries(hs071_ipopt PRIVATE weir::ipopt)

find_package(Threads REQUIRED)
add_executable(sweep sweep.c)
target_link_libraries(sweep PRIVATE weir::weir Threads::Threads)

find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
  foreach(example sweep_mpi batch_mpi)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE weir::weir MPI::MPI_C m)
  endforeach()
endif()

find_package(OpenMP QUIET COMPONENTS C)
if(OpenMP_C_FOUND)
  add_executable(batch_openmp batch_openmp.c)
  target_link_libraries(batch_openmp PRIVATE weir::weir OpenMP::OpenMP_C m)
endif()
