# Each NAME_test.py is one CTest test, of the package in the build's folder.
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1
  MOLT_COMMAND=${PROJECT_BINARY_DIR}/molt XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache)
if(MOLT_SANITIZE)
  # The interpreter is not built for ASan, and does not free everything when it exits.
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
    OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND environment LD_PRELOAD=${runtime} ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc)
endif()

file(GLOB test_files CONFIGURE_DEPENDS *_test.py)
foreach(file ${test_files})
  cmake_path(GET file STEM name)
  string(REGEX REPLACE "(.*)_test" "python.\\1" name ${name})
  add_test(NAME ${name} COMMAND Python3::Interpreter -m pytest --quiet ${file}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
endforeach()

if(NOT MOLT_SANITIZE)
  add_test(NAME python.install COMMAND tests/python/install ${Python3_EXECUTABLE}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python.install PROPERTIES TIMEOUT 900 COST 1000)
endif()
