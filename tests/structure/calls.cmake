# Of the library's OBJECTS, only src/linalg calls BLAS, LAPACK or AMD, only src/subproblem calls
# GLPK, and none calls what would end the host's process or touch its global state.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/symbols.cmake)

set(calls_of_linalg "^([a-z][a-z0-9]*_|(cblas|LAPACKE|openblas|amd|camd)_.*)$")
set(calls_of_subproblem "^glp_")
set(forbidden abort exit _exit _Exit quick_exit signal sigaction setlocale strtod atof tolower
              toupper strcasecmp rand srand openblas_set_num_threads)

foreach(object IN LISTS OBJECTS)
  list_symbols(symbols --undefined-only ${object})
  foreach(symbol IN LISTS symbols)
    if(symbol IN_LIST forbidden)
      message(SEND_ERROR "${object} calls ${symbol}")
    endif()
    foreach(owner linalg subproblem)
      if(symbol MATCHES "${calls_of_${owner}}")
        set(seen_${owner} TRUE)
        if(NOT object MATCHES "weir_core\\.dir/(.*/)?(${owner}/|unity_${owner}_)")
          message(SEND_ERROR "${object} calls ${symbol}, which only src/${owner} may")
        endif()
      endif()
    endforeach()
  endforeach()
endforeach()

if(NOT seen_linalg OR NOT seen_subproblem)
  message(FATAL_ERROR "found no call of LAPACK or none of GLPK in ${OBJECTS}")
endif()
