# Each folder's sources are compiled as one, which takes a third of the time. So names in anonymous
# namespaces must differ within a folder and its subfolders. With ccache, small sources rebuild faster.

if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES ccache)
  set(unity_default OFF)
else()
  set(unity_default ON)
endif()
option(BJ_UNITY "Compile each folder's sources as one" ${unity_default})

# Sets RESULT to the name of the group that SOURCE is compiled in.
function(bj_unity_group result source)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
  # A folder of the library counts with those inside it.
  string(REGEX REPLACE "^(library/[a-z]+)/.*" "\\1" folder ${folder})
  string(REPLACE "/" "_" name ${folder})
  set(${result} ${name} PARENT_SCOPE)
endfunction()

function(bj_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BJ_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    # The debug library has its own build of assertion.cpp, page_assets.cpp is generated, and
    # max_flow.cpp has large headers that nothing else needs.
    if(source MATCHES "\\.cpp$" AND NOT source MATCHES "/(assertion|max_flow|page_assets)\\.cpp$")
      bj_unity_group(group ${source})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
