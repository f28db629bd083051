# A sanitized library cannot be loaded into a plain interpreter.
if(WEIR_SANITIZE)
  return()
endif()

# The Python that runs the other tests' scripts may be too old for the package, or lack its
# libraries. The last candidate is the environment that tools/clients makes.
file(STRINGS ${PROJECT_SOURCE_DIR}/.python-version version LIMIT_COUNT 1)
string(REPLACE "." ", " numbers ${version})
set(probe "import sys
if sys.version_info < (${numbers}): sys.exit(1)
import matplotlib, pytest, scipy
print(sys.executable)")
foreach(candidate ${Python3_EXECUTABLE} python3 python${version}
                  ${PROJECT_SOURCE_DIR}/build/clients/environment/bin/python)
  execute_process(COMMAND ${candidate} -c "${probe}" OUTPUT_VARIABLE python
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(python)
    break()
  endif()
endforeach()
if(NOT python)
  set(reason "Found no Python ${version} or later with SciPy, matplotlib and pytest,"
             "so the tests of the package weir are left to tools/clients.")
  list(JOIN reason " " reason)
  message(WARNING "${reason}")
  # The warning scrolls away during the build, whereas CTest names a skipped test in its summary.
  add_test(NAME Python.ThePackageIsLeftToToolsClients COMMAND ${CMAKE_COMMAND} -E echo "${reason}")
  set_tests_properties(Python.ThePackageIsLeftToToolsClients PROPERTIES SKIP_REGULAR_EXPRESSION .)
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
