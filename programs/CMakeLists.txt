file(GLOB generate_sources CONFIGURE_DEPENDS generate/*.cpp)
add_library(bj_generate STATIC ${generate_sources})
target_include_directories(bj_generate PUBLIC ${PROJECT_SOURCE_DIR})

add_compile_options(${BJ_COLD_CODE})
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/api/include)
add_library(bj_signals OBJECT common/signals.cpp)

add_executable(bj-hello-world hello_world.c)
target_link_libraries(bj-hello-world PRIVATE ben-jose)

# The target's name is taken by the library. The program is linked statically, so that it starts
# sooner and runs wherever it is copied.
find_package(CLI11 2 REQUIRED)
file(GLOB command_sources CONFIGURE_DEPENDS ben_jose/*.cpp)
add_executable(ben-jose-program ${command_sources})
set_target_properties(ben-jose-program PROPERTIES OUTPUT_NAME ben-jose)
target_link_libraries(ben-jose-program PRIVATE
  bj_signals bj_generate ben-jose-static Boost::filesystem CLI11::CLI11)

file(GLOB batch_sources CONFIGURE_DEPENDS batch/*.cpp)
add_library(bj_batch OBJECT ${batch_sources})
target_link_libraries(bj_batch PUBLIC Boost::filesystem)
add_executable(bj-batch-solver)
target_link_libraries(bj-batch-solver PRIVATE bj_batch bj_signals ben-jose)
