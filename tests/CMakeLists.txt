# Every NAME_test.c is one program and one CTest test. Other sources are shared by all of them.
if(MOLT_BUILD_FUZZERS)
  add_executable(molt-fuzz fuzz/entry.c fuzz/targets.c)
  target_link_libraries(molt-fuzz PRIVATE molt_core -fsanitize=fuzzer)
  return()
endif()

pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)

molt_sources(shared_sources .)
set(test_sources ${shared_sources})
list(FILTER test_sources INCLUDE REGEX "_test\\.c$")
list(FILTER shared_sources EXCLUDE REGEX "_test\\.c$|/(stand_ins|clients)/[^/]*$")

if(MOLT_SANITIZE STREQUAL "thread")
  list(FILTER test_sources INCLUDE REGEX "/core/bsp/|thread|differential|transpose|bulk_test|runs_test|graphalytics|watch|rewrite/match/")
endif()

if(NOT TARGET molt-mpi)
  list(FILTER test_sources EXCLUDE REGEX "/mpi/[^/]*$")
endif()

add_library(molt_testing STATIC ${shared_sources})
target_link_libraries(molt_testing PUBLIC molt_core PkgConfig::CUNIT)

foreach(source ${test_sources})
  file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  string(REGEX REPLACE "_test\\.c$" "" name ${name})
  string(REPLACE "/" "." name ${name})
  add_executable(test.${name} ${source})
  target_link_libraries(test.${name} PRIVATE molt_testing)
  if(name STREQUAL "core.allocation")
    target_link_options(test.${name} PRIVATE
      LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=strdup)
  else()
    target_link_libraries(test.${name} PRIVATE molt_allocator)
  endif()
  add_test(NAME ${name} COMMAND test.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    SKIP_RETURN_CODE 77
    TIMEOUT 600
    ENVIRONMENT "MOLT_COMMAND=${PROJECT_BINARY_DIR}/molt;MOLT_MPIEXEC=${MPIEXEC_EXECUTABLE};XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
endforeach()

if(TARGET test.locale)
  target_link_libraries(test.locale PRIVATE molt_commands)
  set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
  file(MAKE_DIRECTORY ${locales})
  foreach(locale tr_TR.UTF-8 tr_TR.ISO-8859-9 ps_AF.UTF-8)
    string(REPLACE "." ";--charmap=" definition ${locale})
    add_test(NAME localedef.${locale} COMMAND localedef --inputfile=${definition} ${locales}/${locale})
    set_tests_properties(localedef.${locale} PROPERTIES FIXTURES_SETUP locales)
  endforeach()
  set_property(TEST locale PROPERTY FIXTURES_REQUIRED locales)
  set_property(TEST locale APPEND PROPERTY ENVIRONMENT "LOCPATH=${locales}")
endif()

if(TARGET test.runner.output.result_folder)
  target_link_libraries(test.runner.output.result_folder PRIVATE molt_commands)
  target_link_options(test.runner.output.result_folder PRIVATE
    LINKER:--wrap=rename,--wrap=unlink,--wrap=fsync)
endif()

include(CheckIncludeFile)
check_include_file(papi.h MOLT_HAS_PAPI)
if(MOLT_HAS_PAPI AND TARGET test.profiler.counters)
  add_library(papi_stand_in MODULE stand_ins/papi.c)
  add_dependencies(test.profiler.counters papi_stand_in)
  set_property(TEST profiler.counters APPEND PROPERTY
    ENVIRONMENT "MOLT_PAPI_STAND_IN=$<TARGET_FILE:papi_stand_in>")
endif()

if(MOLT_INSTALL AND NOT MOLT_SANITIZE)
  add_library(packaging_clients OBJECT packaging/clients/load.c) # for the linters
  target_link_libraries(packaging_clients PRIVATE molt::molt)
  foreach(script install schema)
    add_test(NAME packaging.${script} COMMAND tests/packaging/${script} ${PROJECT_BINARY_DIR}
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(packaging.${script} PROPERTIES
      SKIP_RETURN_CODE 77
      ENVIRONMENT "MOLT_COMMAND=${PROJECT_BINARY_DIR}/molt;XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
  endforeach()

  # The commands and code of these pages run, and must print what the pages show.
  add_library(clock_stand_in OBJECT stand_ins/clock.c) # for the linters
  file(GLOB tutorials CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/tutorials/*.md)
  # The other pages show failures, or output that depends on speed or on the cost table.
  set(reference analyze bsp compute convert formats henshin input library metrics report rules
    running-rules time xmi)
  list(TRANSFORM reference REPLACE ".+" ${PROJECT_SOURCE_DIR}/docs/\\0.md)
  foreach(page ${PROJECT_SOURCE_DIR}/README.md ${tutorials} ${reference})
    get_filename_component(name ${page} NAME_WE)
    string(TOLOWER manual.${name} name)
    add_test(NAME ${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/manual/run_page.py
      ${PROJECT_BINARY_DIR} ${page})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
  endforeach()
endif()

add_test(NAME manual.links COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/manual/check_links.py)

function(molt_example name output)
  add_executable(example.${name} ${PROJECT_SOURCE_DIR}/examples/${name}.c)
  target_link_libraries(example.${name} PRIVATE molt::molt)
  add_test(NAME example.${name} COMMAND example.${name})
  set_tests_properties(example.${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "${output}"
    FAIL_REGULAR_EXPRESSION "Sanitizer|runtime error")
endfunction()
molt_example(triangles "^[0-9]+ edges; the edge 0-1 is in 499 triangles")
molt_example(vertex_program "^node 9 is reached from 5\nnode 9 is reached from 0\n$")

add_executable(example.stream ${PROJECT_SOURCE_DIR}/examples/stream.c)
target_link_libraries(example.stream PRIVATE molt::molt)
add_test(NAME example.stream COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/stream-example
  $<TARGET_FILE:example.stream> $<TARGET_FILE:molt_cli>)

if(TARGET molt-mpi)
  add_executable(example.ranks ${PROJECT_SOURCE_DIR}/examples/ranks.c)
  target_link_libraries(example.ranks PRIVATE molt::molt_mpi)
  add_test(NAME example.ranks COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/on-ranks 3 $<TARGET_FILE:example.ranks>)
  set_tests_properties(example.ranks PROPERTIES
    ENVIRONMENT "MOLT_MPIEXEC=${MPIEXEC_EXECUTABLE}"
    SKIP_RETURN_CODE 77
    PASS_REGULAR_EXPRESSION "^3 ranks: 1000 nodes had 1000 messages\n$")
endif()
