bj_add_test(cubes ranks_test.cpp)
target_link_libraries(test-cubes PRIVATE ben-jose)
