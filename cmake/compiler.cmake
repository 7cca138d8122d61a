# Language standards, warnings and sanitizers. All of it stays inside this project's folder, so a
# project that includes this one keeps its own settings.

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion)
# A failed check names its file from the project's root, wherever that was built.
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
add_compile_definitions(BJ_VERSION="${PROJECT_VERSION}")
if(BJ_WERROR)
  add_compile_options(-Werror)
endif()

if(BJ_TESTS AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # A whole folder is compiled at once. Up to 1 GB, GCC then does better not to collect its garbage.
  add_compile_options(--param=ggc-min-heapsize=1048576)
endif()

if(BJ_SANITIZE)
  # Higher levels compile several times slower under a sanitizer, and run no faster.
  add_compile_options(-O1 -g1 -fno-omit-frame-pointer -fsanitize=${BJ_SANITIZE}
                      -fno-sanitize-recover=all)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # This analysis takes a tenth of the time to compile, and instrumented code gains nothing by it.
    add_compile_options(-fno-tree-pta)
  endif()
  add_link_options(-fsanitize=${BJ_SANITIZE})
  if(BJ_SANITIZE MATCHES address AND BJ_SANITIZE MATCHES undefined)
    # These guard every access, at a fifth of the time, and ASan reports most of what they would.
    add_compile_options(-fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
  endif()
  add_compile_definitions(BJ_DEBUG _GLIBCXX_ASSERTIONS)
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # An including project that names no build type would get a solver ten times too slow.
  add_compile_options(-O2)
endif()

# For code that runs once a call: it compiles in half the time at this level.
set(BJ_COLD_CODE $<$<NOT:$<CONFIG:Debug>>:-O1>)
