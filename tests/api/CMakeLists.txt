# The shared libraries, called as users call them. The IPASIR one comes before the tests' support,
# since CaDiCaL has functions of the same names.
file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
bj_add_test(api ${sources})
set_property(TARGET test-api PROPERTY LINK_LIBRARIES ben-jose ben-jose-ipasir bj_test_support)
