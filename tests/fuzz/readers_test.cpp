#include <catch2/catch.hpp>
#include <cstdlib>

#include "tests/fuzz/mutator.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch_folder.h"

namespace bj::fuzz {
namespace {

std::string setting(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : otherwise;
}

/// Returns how many of the mutants were accepted.
std::uint64_t run_mutants(const target& reader, std::uint64_t runs) {
  const std::vector<std::string> samples = reader.samples();
  REQUIRE(reader.run(samples.front()));
  const std::string keep = setting("BJ_FUZZ_KEEP", "");
  random_source random(std::stoull(setting("BJ_FUZZ_SEED", "1")));
  std::uint64_t accepted = 0;
  for (std::uint64_t run = 0; run < runs; ++run) {
    const std::string mutant = mutant_of(samples, random);
    if (!keep.empty()) testing::write_file(keep, mutant);
    // With no terminator and no spare capacity, a sanitizer sees a read past the end.
    const std::vector<char> exact(mutant.begin(), mutant.end());
    try {
      accepted += reader.run({exact.data(), exact.size()}) ? 1 : 0;
    } catch (const std::exception& fault) {
      FAIL("mutant " << run << ": " << fault.what());
    }
  }
  return accepted;
}

}  // namespace

// docs/developing.md describes the settings.
TEST_CASE("no mutant of a good input crashes a reader or gets a false claim accepted") {
  const std::string only = setting("BJ_FUZZ_TARGET", "");
  const std::uint64_t runs = std::stoull(setting("BJ_FUZZ_RUNS", "3000"));
  for (const target& reader : only.empty() ? targets() : std::vector{target_named(only)}) {
    INFO(reader.name);
    // Mutants that are all refused would test only the first check.
    CHECK(run_mutants(reader, runs / reader.cost) > 0);
  }
}

}  // namespace bj::fuzz
