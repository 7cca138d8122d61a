// Hands the target that BJ_FUZZ_TARGET names to libFuzzer, or to any fuzzer with its interface.

#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.h"
#include "tests/support/scratch_folder.h"

namespace {

const bj::fuzz::target& chosen_target() {
  static const char* const name = std::getenv("BJ_FUZZ_TARGET");
  static const bj::fuzz::target& reader = bj::fuzz::target_named(name != nullptr ? name : "");
  return reader;
}

}  // namespace

/// If the last argument is a corpus folder, puts the samples there to start from.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const std::string prefix = std::string((*arguments)[*count - 1]) + "/sample-";
  int number = 0;
  for (const std::string& sample : chosen_target().samples()) {
    bj::testing::write_file(prefix + std::to_string(++number), sample);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen_target().run({reinterpret_cast<const char*>(data), size});
  return 0;
}
