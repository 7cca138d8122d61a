add_executable(bench-procedures main.cpp mass_test.cpp timings.cpp)
target_link_libraries(bench-procedures PRIVATE bj_procedures_support bj_test_support)
