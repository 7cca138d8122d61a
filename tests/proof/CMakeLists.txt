file(GLOB sources CONFIGURE_DEPENDS *.cpp)
bj_add_test(proof ${sources})
