# The core of libdbg-ben-jose. Sets BJ_DEBUG_CORE to its objects, and BJ_BACKTRACE to what they
# link beyond the release core.
#
# BJ_DEBUG only turns on BJ_ASSERT, and changes no type. So only the folders that assert are
# compiled a second time. They are picked when CMake configures.

set(asserting_sources ${PROJECT_SOURCE_DIR}/library/formula/assertion.cpp)
set(replaced library/formula/assertion.cpp)
# Under a sanitizer the release core asserts too.
if(NOT BJ_SANITIZE)
  file(GLOB_RECURSE core_files library/*.cpp library/*.h skeleton/*.cpp skeleton/*.h)
  foreach(file IN LISTS core_files)
    file(STRINGS ${file} asserts REGEX "^[^#]*BJ_ASSERT" LIMIT_COUNT 1)
    if(asserts)
      cmake_path(GET file PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(REGEX REPLACE "^(library/[a-z]+)/.*" "\\1" folder ${folder})
      file(GLOB_RECURSE sources ${folder}/*.cpp)
      list(APPEND asserting_sources ${sources})
      bj_unity_group(group ${file})
      list(APPEND replaced "${folder}/[a-z_/]*.cpp" unity_${group}_cxx)
    endif()
  endforeach()
  list(REMOVE_DUPLICATES asserting_sources)
  list(REMOVE_DUPLICATES replaced)
endif()

bj_add_objects(bj_debug_objects ${asserting_sources})
target_compile_definitions(bj_debug_objects PRIVATE BJ_DEBUG)
target_compile_options(bj_debug_objects PRIVATE -Og -g1)
if(NOT BJ_SANITIZE)
  bj_precompile(bj_debug_objects)
endif()
# Linters would otherwise read these files twice.
set_target_properties(bj_debug_objects PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# GCC's libbacktrace turns a failed check's stack into functions, files and lines.
include(CheckSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES backtrace)
check_source_compiles(C "#include <backtrace.h>
  int main(void) { return !backtrace_create_state(0, 0, 0, 0); }" BJ_HAVE_BACKTRACE)
unset(CMAKE_REQUIRED_LIBRARIES)
set(BJ_BACKTRACE "")
if(BJ_HAVE_BACKTRACE)
  set(BJ_BACKTRACE backtrace)
  target_compile_definitions(bj_debug_objects PRIVATE BOOST_STACKTRACE_USE_BACKTRACE)
endif()

list(JOIN replaced "|" replaced)
set(BJ_DEBUG_CORE $<TARGET_OBJECTS:bj_debug_objects>
  $<FILTER:$<TARGET_OBJECTS:bj_core_objects>,EXCLUDE,/\(${replaced}\)>)
