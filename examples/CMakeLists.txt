# Builds SOURCE against LIBRARY, and tests that its output matches EXPECTED.
function(bj_add_example source library expected)
  cmake_path(GET source STEM name)
  add_executable(example-${name} ${source})
  target_link_libraries(example-${name} PRIVATE ben-jose::${library})
  # The wrapper promises to work without C++20.
  set_target_properties(example-${name} PROPERTIES CXX_STANDARD 17)
  add_test(NAME example-${name} COMMAND example-${name})
  set_tests_properties(example-${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "^${expected}$" ENVIRONMENT BEN_JOSE_ROOT=)
endfunction()

bj_add_example(model_and_core.c ben-jose "model: -1 2 3\nclauses in conflict: 1 2 4\n")
bj_add_example(seating.cpp ben-jose
  "5 guests, 5 seats: guest 1 takes seat [1-5]\n6 guests, 5 seats: impossible\n")
bj_add_example(incremental.c ben-jose-ipasir
  "satisfiable, and 3 is true\nunsatisfiable, because of: 1 -3\n")
