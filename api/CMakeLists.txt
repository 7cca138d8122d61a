# The libraries that users link. Each comes shared, as NAME, and static, as NAME-static.

# Makes both from the object libraries among the remaining arguments. The shared one exports what
# the linker script EXPORTS names.
function(bj_add_library name exports)
  add_library(${name} SHARED)
  add_library(${name}-static STATIC)
  foreach(library ${name} ${name}-static)
    foreach(objects IN LISTS ARGN)
      target_sources(${library} PRIVATE $<TARGET_OBJECTS:${objects}>)
    endforeach()
    target_link_libraries(${library} PRIVATE ${BJ_DEPENDENCIES})
    target_include_directories(${library} INTERFACE
      $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/ben-jose>)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE CXX)
    add_library(ben-jose::${library} ALIAS ${library})
  endforeach()
  # A project in C alone does not link these by itself.
  target_link_libraries(${name}-static INTERFACE stdc++ m)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/${exports})
  target_link_options(${name} PRIVATE LINKER:--version-script=${script})
  # The API only ever grows, so the name that programs load never changes.
  set_target_properties(${name} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${script})
endfunction()

bj_add_objects(bj_api_objects options.cpp results.cpp solving.cpp)
target_compile_definitions(bj_api_objects PRIVATE BJ_VERSION="${PROJECT_VERSION}")
target_compile_options(bj_api_objects PRIVATE ${BJ_COLD_CODE})

bj_add_objects(bj_release_objects release_kind.cpp)
bj_add_library(ben-jose ben_jose.map bj_core_objects bj_api_objects bj_release_objects)
