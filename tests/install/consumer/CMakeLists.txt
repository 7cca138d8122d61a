# A user's project, in C alone. With BJ_URL it fetches Ben-Jose, and else finds it installed.
cmake_minimum_required(VERSION 3.22)
project(consumer C)

if(BJ_URL)
  include(FetchContent)
  FetchContent_Declare(ben-jose GIT_REPOSITORY ${BJ_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ben-jose)
else()
  find_package(ben-jose 0.1 REQUIRED COMPONENTS static)
endif()

add_executable(hello hello_world.c)
target_link_libraries(hello PRIVATE ben-jose::ben-jose)
add_executable(hello-static hello_world.c)
target_link_libraries(hello-static PRIVATE ben-jose::ben-jose-static)
add_executable(incremental incremental.c)
target_link_libraries(incremental PRIVATE ben-jose::ben-jose-ipasir)
