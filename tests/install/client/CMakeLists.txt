# A user's project in one LANGUAGE. It links each of the PROGRAMS to each of Weir's LIBRARIES, which
# come from the git REPOSITORY if one is given, or else from an installed copy of version REQUEST.
cmake_minimum_required(VERSION 3.21)
project(client LANGUAGES ${LANGUAGE})

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(weir GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(weir)
else()
  find_package(weir ${REQUEST} REQUIRED COMPONENTS ${LIBRARIES})
endif()

foreach(program ${PROGRAMS})
  foreach(library ${LIBRARIES})
    string(MAKE_C_IDENTIFIER ${library}_${program} name)
    add_executable(${name} ${program})
    target_link_libraries(${name} PRIVATE weir::${library})
  endforeach()
endforeach()
