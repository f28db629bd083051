# LIBRARY exports the functions that the files in HEADER declare and nothing else but its VERSION name and
# the symbols in ALSO.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/symbols.cmake)

foreach(header IN LISTS HEADER)
  file(STRINGS ${header} own REGEX "^[A-Za-z][^(]*\\([^*]")
  list(APPEND lines ${own})
endforeach()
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
