add_executable(bench-calls main.c)
target_link_libraries(bench-calls PRIVATE ben-jose)
