# The judge evaluates nothing: under ROOT, no file of src/verdict directly includes a header through
# which the caller's functions are reached.
cmake_minimum_required(VERSION 3.21)

set(doors evaluation/evaluator.h evaluation/callbacks.h hessian/second_derivatives.h)

file(GLOB_RECURSE files RELATIVE ${ROOT} ${ROOT}/src/verdict/*.h ${ROOT}/src/verdict/*.cpp)
if(NOT files)
  message(FATAL_ERROR "no sources in src/verdict")
endif()

foreach(door IN LISTS doors)
  if(NOT EXISTS ${ROOT}/src/${door})
    message(SEND_ERROR "src/${door} is gone, so this list is out of date")
  endif()
  string(REPLACE "." "\\." pattern ${door})
  foreach(file IN LISTS files)
    file(STRINGS ${ROOT}/${file} lines REGEX "^ *# *include *[\"<](.*/)?${pattern}[\">]")
    if(lines)
      message(SEND_ERROR "${file} includes ${door}, but the judge evaluates nothing")
    endif()
  endforeach()
endforeach()
