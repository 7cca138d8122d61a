# The benchmark of the procedures links this too.
add_library(bj_procedures_support STATIC as_printed.cpp formulas.cpp)
target_link_libraries(bj_procedures_support PUBLIC bj_generate bj_core)

bj_add_test(procedures models_test.cpp procedures_test.cpp)
target_link_libraries(test-procedures PRIVATE bj_procedures_support)
