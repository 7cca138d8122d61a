find_package(Catch2 2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(bj_test_support STATIC ${support_sources})
target_link_libraries(bj_test_support PUBLIC bj_generate bj_core cadical Catch2::Catch2WithMain)
target_compile_options(bj_test_support PUBLIC -O1)
target_compile_definitions(bj_test_support PUBLIC BJ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
bj_precompile(bj_test_support <catch2/catch.hpp>)

# Makes the Catch2 program test-NAME from the remaining arguments, and the test NAME that runs it.
function(bj_add_test name)
  add_executable(test-${name} ${ARGN})
  target_link_libraries(test-${name} PRIVATE bj_test_support)
  # The library's header serves only code that is compiled as the library is, with -fPIC.
  target_compile_options(test-${name} PRIVATE -fPIC)
  target_precompile_headers(test-${name} REUSE_FROM bj_test_support)
  add_test(NAME ${name} COMMAND test-${name})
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
