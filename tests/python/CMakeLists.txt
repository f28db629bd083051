# A sanitized library cannot be loaded into a plain interpreter.
if(WEIR_SANITIZE)
  return()
endif()

# The first Python on the PATH may be one that does not see the system's packages.
foreach(candidate ${Python3_EXECUTABLE} /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import matplotlib, pytest, scipy"
                  RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(NOT failed)
    set(python ${candidate})
  endif()
endforeach()
if(NOT python)
  message(WARNING "No Python has SciPy, matplotlib and pytest, so the package weir is not tested.")
  return()
endif()

set(python ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python OPENBLAS_NUM_THREADS=1
           MPLBACKEND=Agg ${python} -B)
file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  add_test(NAME Python.${name} COMMAND ${python} -m pytest --quiet -p no:cacheprovider ${file})
endforeach()

set(check ${python} ${PROJECT_SOURCE_DIR}/tests/abi/abi.py
          ${PROJECT_SOURCE_DIR}/tests/abi/baselines/python.txt --package weir)
add_test(NAME Abi.ThePythonPackageMatchesItsBaseline COMMAND ${check})
add_custom_target(record_python COMMAND ${check} --record VERBATIM)
add_dependencies(record_python weir)
add_dependencies(record_abi record_python)
