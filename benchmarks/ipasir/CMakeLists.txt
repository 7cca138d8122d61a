add_executable(bench-ipasir main.cpp)
# In this order, since CaDiCaL has IPASIR functions too.
target_link_libraries(bench-ipasir PRIVATE ben-jose-ipasir cadical)
target_include_directories(bench-ipasir PRIVATE ${PROJECT_SOURCE_DIR})
