# LIBRARY exports the functions that HEADER declares and nothing else but its VERSION name and
# the symbols in ALSO.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/symbols.cmake)

file(STRINGS ${HEADER} lines REGEX "^[A-Za-z][^(]*\\([^*]")
list(FILTER lines EXCLUDE REGEX "^typedef")
set(declared ${VERSION} ${ALSO})
foreach(line IN LISTS lines)
  if(line MATCHES "([A-Za-z0-9_]+)\\(")
    list(APPEND declared ${CMAKE_MATCH_1})
  endif()
endforeach()
list_symbols(exported --dynamic --defined-only ${LIBRARY})

list(SORT declared)
list(SORT exported)
if(NOT declared OR NOT declared STREQUAL exported)
  message(FATAL_ERROR "declared: ${declared}\nexported: ${exported}")
endif()
