# The tester calls the shared libraries as users do. The IPASIR one comes before the tests' support,
# since CaDiCaL has functions of the same names.
set(libraries ben-jose ben-jose-ipasir bj_test_support)

file(GLOB call_sources CONFIGURE_DEPENDS *_calls.cpp)
add_library(bj_sequences OBJECT ${call_sources}
  call_table.cpp callbacks.cpp formula_maker.cpp generator.cpp judge.cpp result_checks.cpp
  runner.cpp shrinker.cpp solve_input.cpp trace.cpp world.cpp)
target_link_libraries(bj_sequences PRIVATE ${libraries})
target_precompile_headers(bj_sequences REUSE_FROM bj_test_support)
bj_unite(bj_sequences)

add_executable(bj-sequences main.cpp)
target_link_libraries(bj-sequences PRIVATE bj_sequences ${libraries})

bj_add_test(sequences planted_faults.cpp sequences_test.cpp)
set_property(TARGET test-sequences PROPERTY LINK_LIBRARIES bj_sequences ${libraries})
# These calls go through planted_faults.cpp, so the tester itself needs no hook for its own tests.
target_link_options(test-sequences PRIVATE
  LINKER:--wrap=bj_restart,--wrap=bj_solve_data,--wrap=ipasir_failed)
