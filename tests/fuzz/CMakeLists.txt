add_library(bj_fuzz_targets OBJECT
  example.cpp libfuzzer_entry.cpp message_targets.cpp proof_targets.cpp revision_targets.cpp
  skeleton_targets.cpp targets.cpp text_targets.cpp)
target_link_libraries(bj_fuzz_targets PUBLIC bj_test_support)
target_precompile_headers(bj_fuzz_targets REUSE_FROM bj_test_support)

bj_add_test(fuzz mutator.cpp readers_test.cpp)
target_link_libraries(test-fuzz PRIVATE bj_fuzz_targets)

# The same targets with coverage guidance, which only Clang has.
if(BJ_SANITIZE MATCHES fuzzer-no-link)
  add_executable(bj-fuzzer)
  target_link_libraries(bj-fuzzer PRIVATE -fsanitize=fuzzer bj_fuzz_targets)
endif()
