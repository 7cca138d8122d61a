find_package(Catch2 2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(bj_test_support STATIC ${support_sources})
target_link_libraries(bj_test_support PUBLIC bj_core cadical Catch2::Catch2WithMain)

# Each folder with files named *_test.cpp becomes one program, test-FOLDER.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(test-${folder} ${sources})
    target_link_libraries(test-${folder} PRIVATE bj_test_support)
    target_compile_options(test-${folder} PRIVATE -O1)
    add_test(NAME ${folder} COMMAND test-${folder})
  endif()
endforeach()
