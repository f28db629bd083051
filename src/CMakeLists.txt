file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(weir_core OBJECT ${sources})
weir_unite_by_folder(weir_core)
target_include_directories(weir_core PUBLIC .)
target_compile_options(weir_core PRIVATE -fno-math-errno)
# Only the kernels of the sparse factorization fuse products with sums.
set_source_files_properties(linalg/front.cpp linalg/riccati.cpp linalg/schur_update.cpp linalg/sparse_factors.cpp linalg/subtree_factorizer.cpp
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
# Wide vectors are passed only between functions that are inlined, so their ABI does not matter.
target_compile_options(weir_core PUBLIC -Wno-psabi)
set_target_properties(weir_core PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_definitions(weir_core PUBLIC WEIR_VERSION="${PROJECT_VERSION}")

# Links a library, and records it for the static library, weir.pc and the Debian package.
function(weir_depend_on name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LIBRARY;HEADER" "DEBIAN")
  find_library(WEIR_${name}_LIBRARY ${arg_LIBRARY})
  if(arg_HEADER)
    find_path(WEIR_${name}_INCLUDE_DIR ${arg_HEADER})
  endif()
  if(NOT WEIR_${name}_LIBRARY OR (arg_HEADER AND NOT WEIR_${name}_INCLUDE_DIR))
    list(JOIN arg_DEBIAN " " packages)
    message(SEND_ERROR "Weir needs the library ${arg_LIBRARY} and its headers. "
                       "On Debian or Ubuntu, run: apt-get install ${packages}")
    return()
  endif()
  target_link_libraries(weir_core PUBLIC ${WEIR_${name}_LIBRARY})
  target_include_directories(weir_core PRIVATE ${WEIR_${name}_INCLUDE_DIR})
  set_property(TARGET weir_core APPEND PROPERTY WEIR_LIBRARY_NAMES ${arg_LIBRARY})
  set_property(TARGET weir_core APPEND PROPERTY WEIR_DEBIAN_PACKAGES ${arg_DEBIAN})
endfunction()

weir_depend_on(GLPK LIBRARY glpk HEADER glpk.h DEBIAN libglpk-dev libltdl-dev)
weir_depend_on(LAPACK LIBRARY openblas DEBIAN libopenblas-dev)
weir_depend_on(AMD LIBRARY amd HEADER suitesparse/amd.h DEBIAN libsuitesparse-dev)
weir_depend_on(CAMD LIBRARY camd HEADER suitesparse/camd.h DEBIAN libsuitesparse-dev)

find_package(Threads REQUIRED)
target_link_libraries(weir_core PUBLIC Threads::Threads)

# A C or Fortran linker does not add the C++ runtime by itself.
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
set_property(TARGET weir_core APPEND PROPERTY WEIR_LIBRARY_NAMES ${runtime} pthread)
