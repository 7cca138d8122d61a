file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
bj_add_test(threads ${sources})
target_link_libraries(test-threads PRIVATE ben-jose)
