# The package loads the library from its own folder, under the soname.
if(SKBUILD)
  install(FILES $<TARGET_FILE:weir> DESTINATION weir RENAME libweir.so.${PROJECT_VERSION_MAJOR}
          COMPONENT python)
  return()
endif()

# The same layout by links, so that PYTHONPATH=<build>/python needs no installation.
set(package ${PROJECT_BINARY_DIR}/python/weir)
file(REMOVE_RECURSE ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS weir/*.py weir/py.typed)
foreach(file IN LISTS files ITEMS ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/libweir.so.${PROJECT_VERSION_MAJOR})
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()
