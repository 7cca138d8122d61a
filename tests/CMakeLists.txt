find_package(Catch2 2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(bj_test_support STATIC ${support_sources})
target_link_libraries(bj_test_support PUBLIC bj_generate bj_core cadical Catch2::Catch2WithMain)
target_compile_options(bj_test_support PUBLIC -O1)
if(BJ_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # The cases take longer to compile than to run. At this level that warning has false alarms.
  target_compile_options(bj_test_support INTERFACE -Og -Wno-maybe-uninitialized)
  # An exception inside a check still fails it, but without its message, which the usual build has.
  target_compile_definitions(bj_test_support PUBLIC CATCH_CONFIG_FAST_COMPILE)
endif()
if(BJ_SANITIZE MATCHES undefined)
  # These checks double the time to compile a test, and it is the product that they are for.
  target_compile_options(bj_test_support PUBLIC -fno-sanitize=undefined)
endif()
if(BJ_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # The same checks, as calls in long functions, which then compile faster.
  target_compile_options(bj_test_support PUBLIC --param=asan-instrumentation-with-call-threshold=100)
endif()
target_compile_definitions(bj_test_support PUBLIC BJ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
bj_precompile(bj_test_support <catch2/catch.hpp>)
bj_unite(bj_test_support)

# The Catch2 programs, whose tests have the label library.
add_custom_target(library-tests)

# Makes the Catch2 program test-NAME from the remaining arguments, and the test NAME that runs it.
function(bj_add_test name)
  add_executable(test-${name} ${ARGN})
  target_link_libraries(test-${name} PRIVATE bj_test_support)
  # The library's header serves only code that is compiled as the library is, with -fPIC.
  target_compile_options(test-${name} PRIVATE -fPIC)
  target_precompile_headers(test-${name} REUSE_FROM bj_test_support)
  bj_unite(test-${name})
  add_test(NAME ${name} COMMAND test-${name})
  add_dependencies(library-tests test-${name})
  set_property(TEST ${name} APPEND PROPERTY LABELS library)
  # The longest start first, so that no core is left idle at the end.
  if(name MATCHES "^(procedures|proof|threads|training)$")
    set_tests_properties(${name} PROPERTIES COST 100)
  endif()
endfunction()

# Each folder with files named *_test.cpp becomes one program, test-FOLDER, unless it has a
# CMakeLists.txt of its own.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  elseif(sources)
    bj_add_test(${folder} ${sources})
  endif()
endforeach()

# It checks only that the headers compile together, which no sanitizer changes.
if(BJ_SANITIZE)
  set_target_properties(bj_all_headers PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# ThreadSanitizer has something to see only in these. The target concurrent-tests builds them, and
# the label concurrent selects them.
if(BJ_SANITIZE MATCHES thread)
  add_custom_target(concurrent-tests)
  # For the test programs-parallel_batch, which has the label too.
  add_dependencies(concurrent-tests bj-batch-solver bj-solver-debug ben-jose-program)

  # Runs the cases of test-NAME whose names match PATTERN. It is an error if there are none.
  function(bj_add_concurrent_test name pattern)
    add_dependencies(concurrent-tests test-${name})
    add_test(NAME concurrent-${name} COMMAND test-${name} --warn NoTests ${pattern})
    set_tests_properties(concurrent-${name} PROPERTIES LABELS concurrent)
  endfunction()

  bj_add_concurrent_test(cubes "~[long]")
  bj_add_concurrent_test(threads "*")
endif()
