# The C++ core. It is compiled once, and its objects go into every library.

# Makes the object library NAME from the remaining arguments, which are sources of the core.
function(bj_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${BJ_DEPENDENCIES} nlohmann_json::nlohmann_json)
  bj_unite(${name})
endfunction()

file(GLOB_RECURSE BJ_CORE_SOURCES CONFIGURE_DEPENDS library/*.cpp skeleton/*.cpp)
bj_add_objects(bj_core_objects ${BJ_CORE_SOURCES} ${BJ_PAGE_SOURCES})
add_dependencies(bj_core_objects bj_page_assets)
bj_precompile(bj_core_objects)

# For tests of the core, which reach past the C API.
add_library(bj_core STATIC EXCLUDE_FROM_ALL)
target_link_libraries(bj_core PUBLIC bj_core_objects)
