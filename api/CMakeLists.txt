# The libraries that users link. Each comes shared, as NAME, and static, as NAME-static.

# Makes both from the remaining arguments, which are sources and objects. The shared one exports
# what the linker script EXPORTS names. HEADER_FOLDER is where, under include, its header goes.
function(bj_add_library name exports header_folder)
  add_library(${name} SHARED ${ARGN})
  add_library(${name}-static STATIC ${ARGN})
  foreach(library ${name} ${name}-static)
    target_link_libraries(${library} PRIVATE ${BJ_DEPENDENCIES})
    target_include_directories(${library} INTERFACE
      $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}${header_folder}>)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE CXX)
    target_include_directories(${library} PRIVATE ${PROJECT_SOURCE_DIR})
    add_library(ben-jose::${library} ALIAS ${library})
  endforeach()
  # A project in C alone does not link these by itself.
  target_link_libraries(${name}-static INTERFACE stdc++ m)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/${exports})
  target_link_options(${name} PRIVATE LINKER:--version-script=${script} LINKER:--as-needed)
  # The API only ever grows, so the name that programs load never changes.
  set_target_properties(${name} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${script})
endfunction()

set(core $<TARGET_OBJECTS:bj_core_objects>)

bj_add_objects(bj_api_objects evidence.cpp incremental.cpp options.cpp ranks.cpp results.cpp solving.cpp
  upkeep.cpp)
target_compile_options(bj_api_objects PRIVATE ${BJ_COLD_CODE})
set(api $<TARGET_OBJECTS:bj_api_objects>)
bj_add_library(ben-jose ben_jose.map "" ${core} ${api} release_kind.cpp)

bj_add_library(dbg-ben-jose ben_jose.map "" ${BJ_DEBUG_CORE} ${api} debug_kind.cpp)
target_link_libraries(dbg-ben-jose PRIVATE ${BJ_BACKTRACE})
target_link_libraries(dbg-ben-jose-static PRIVATE ${BJ_BACKTRACE})

bj_add_objects(bj_ipasir_objects ipasir.cpp)
bj_add_library(ben-jose-ipasir ipasir.map /ben-jose ${core} $<TARGET_OBJECTS:bj_ipasir_objects>
  release_kind.cpp)
