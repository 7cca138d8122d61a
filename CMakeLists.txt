cmake_minimum_required(VERSION 3.22)
project(ben-jose VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "A trainable SAT solver")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(BJ_TESTS "Build the tests" OFF)
option(BJ_WERROR "Treat compiler warnings as errors" OFF)
set(BJ_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/pages.cmake)
include(cmake/core.cmake)

add_subdirectory(api)
add_subdirectory(programs)

if(BJ_TESTS)
  enable_testing()
  add_subdirectory(tests)
  file(GLOB benchmark_lists CONFIGURE_DEPENDS benchmarks/*/CMakeLists.txt)
  foreach(list IN LISTS benchmark_lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endif()
