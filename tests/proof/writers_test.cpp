#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <thread>

#include "library/io/output_file.h"
#include "library/kernel/derivation/check_derivation.h"
#include "library/proof/json_writer.h"
#include "tests/proof/proof_files.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

namespace bj::testing {
namespace {

using Catch::Contains;
using names = std::vector<std::string>;

void require_valid_files(const proof_folder& folder, const sample_proof& sample, bool drat_trim) {
  const std::array drat{folder.drat_of(sample), folder.drat_of(sample, {.binary = true})};
  for (const std::string& proof :
       {folder.json_of(sample), drat[0], drat[1], folder.drat_of(sample, {.hints = true}),
        folder.drat_of(sample, {.hints = true, .binary = true})}) {
    const check_result result = check(sample.formula, proof);
    INFO(result.message);
    REQUIRE(result.verified);
  }
  if (!drat_trim) return;
  for (const std::string& proof : drat) REQUIRE(folder.drat_trim_accepts(sample.formula, proof));
}

void write_text(const std::string& path, const std::string& text, watchdog guard = {}) {
  output_file file(path, guard);
  file.put(text);
  file.commit();
}

watchdog expired_watchdog() {
  return watchdog([] { return stop_reason::time; });
}

}  // namespace

TEST_CASE("random proofs check in every format") {
  const proof_folder folder;
  const bool drat_trim = folder.run("command -v drat-trim");
  for (int seed = 0; seed < scaled(240); ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    // Groups become ladders from 8 literals on.
    const bool large = seed % 8 == 0;
    const sample_proof sample = random_proof(large ? 9 : 1 + random.below(4), random);
    if (!large) REQUIRE(oracle(sample.formula.clauses) == verdict::unsatisfiable);
    watchdog guard;
    REQUIRE(fault_in_proof(sample.formula.clauses, sample.proof, guard).value_or("").empty());
    require_valid_files(folder, sample, drat_trim && seed % 100 == 0);
  }
}

TEST_CASE("pigeonhole proofs check in every format, with groups and without") {
  const proof_folder folder;
  random_source random(1);
  for (const bool groups : {false, true}) {
    const sample_proof sample = pigeonhole_proof(11, groups, random);
    require_valid_files(folder, sample, folder.run("command -v drat-trim"));
  }
}

TEST_CASE("the proofs of pigeonhole grow with the cube of the holes") {
  const proof_folder folder;
  random_source random(1);
  const sample_proof small = pigeonhole_proof(15, false, random);
  const sample_proof large = pigeonhole_proof(30, false, random);
  // Twice the holes: the cube gives 8 times the size, and the fourth power 16.
  CHECK(folder.json_of(large).size() < 10 * folder.json_of(small).size());
  CHECK(std::ranges::count(folder.drat_of(large), '\n') <
        10 * std::ranges::count(folder.drat_of(small), '\n'));
}

TEST_CASE("formulas that need no search have proofs too") {
  const proof_folder folder;
  const std::string dimacs = GENERATE("p cnf 0 1\n0\n", "p cnf 9 3\n2 -2 0\n9 9 0\n-9 0\n");
  sample_proof sample{instance_of(dimacs), {}};
  sample.proof.top.steps.close();
  require_valid_files(folder, sample, folder.run("command -v drat-trim"));
}

TEST_CASE("fresh variables come after the declared ones, or take free numbers if those are many") {
  const proof_folder folder;
  random_source random(1);
  sample_proof sample = pigeonhole_proof(4, false, random);
  constexpr long largest = 2'147'483'647;
  const long declared = GENERATE_COPY(as<long>(), 1000, largest - 1, largest);
  // With gaps, and up to the last number.
  for (long& name : sample.formula.names) name += name / 3;
  sample.formula.names.back() = sample.formula.declared_vars = declared;
  require_valid_files(folder, sample, false);
  const std::vector<long>& names = sample.formula.names;
  int fresh = 0;
  for (const drat_step& step : steps_of(folder.drat_of(sample))) {
    for (const long literal : step.literals) {
      if (std::binary_search(names.begin(), names.end(), std::abs(literal))) continue;
      ++fresh;
      REQUIRE((std::abs(literal) > declared) == (declared == 1000));
    }
  }
  CHECK(fresh > 0);
}

TEST_CASE("DRAT deletes a step after the last one that needs it") {
  sample_proof sample{instance_of("p cnf 3 5\n1 2 3 0\n1 2 -3 0\n1 -2 0\n-1 3 0\n-1 -3 0\n"), {}};
  sample.proof.top.steps = formula_of({{1, 2}, {1}, {}});
  sample.proof.top.last_needed = {1, 2, 2};
  CHECK(proof_folder().drat_of(sample) == "1 2 0\n1 0\nd 1 2 0\n0\n");
}

TEST_CASE("LRAT has the formula's clauses from 1 on, and a repeated literal costs a step") {
  sample_proof sample{
      instance_of("p cnf 12345678 4\n1 1 12345678 0\n1 -12345678 0\n-1 3 0\n-1 -3 0\n"), {}};
  sample.proof.top.steps = formula_of({{1}, {}});
  const proof_folder folder;
  CHECK(folder.drat_of(sample, {.hints = true}) ==
        "5 1 12345678 0 1 0\n6 1 0 5 2 0\n7 3 0 6 3 0\n8 0 7 6 4 0\n");
  using namespace std::string_literals;
  CHECK(
      folder.drat_of(sample, {.hints = true, .binary = true}).ends_with("a\x10\0\x0E\x0C\x08\0"s));
}

TEST_CASE("numbers of every length are written as they are") {
  const proof_folder folder;
  random_source random(2);
  instance formula;
  for (long name = 1; name < 2'000'000'000; name += 1 + random.below(name / 200 + 1)) {
    formula.names.push_back(name);
  }
  for (long power = 10; power <= 1'000'000'000; power *= 10) {
    formula.names.insert(formula.names.end(), {power - 1, power});
  }
  std::string expected;
  std::vector<quanton> clause;
  for (variable var = 0; var < formula.names.size(); ++var) {
    expected += std::to_string(formula.user_literal(clause.emplace_back(var, random.coin()))) + ' ';
  }
  watchdog guard;
  proofs::step_writer writer(folder.path("steps"), formula, {}, if_present::refill, guard);
  writer.add(0, clause, {});
  writer.commit(guard);
  CHECK(read_file(folder.path("steps")) == expected + "0\n");
}

TEST_CASE("any bytes in the formula's name stay JSON text") {
  random_source random(1);
  const sample_proof sample = pigeonhole_proof(2, false, random);
  const std::string proof = proof_folder().json_of(sample, "\"\\\n\xC3\xA9\xFF.cnf");
  CHECK_THAT(proof, Contains("\"source\":\"\\\"\\\\\\n\xC3\xA9\xEF\xBF\xBD.cnf\""));
  CHECK(check(sample.formula, proof).verified);
}

TEST_CASE("a writer that is stopped leaves no file") {
  const proof_folder folder;
  random_source random(1);
  const sample_proof sample = pigeonhole_proof(25, false, random);
  for (const bool json : {false, true}) {
    watchdog guard(
        [asked = 0]() mutable { return ++asked < 4 ? stop_reason::none : stop_reason::time; });
    const std::string path = folder.path("proof");
    CHECK_THROWS_AS(json ? write_json_proof(path, sample.formula, sample.proof, "", guard)
                         : write_clausal_proof(path, sample.formula, sample.proof, {}, guard),
                    stopped);
    CHECK(folder.names().empty());
  }
}

TEST_CASE("a file that does not fit is an error, and the old one stays") {
  const proof_folder folder;
  write_file(folder.path("proof"), "old");
  rlimit usual{};
  REQUIRE(::getrlimit(RLIMIT_FSIZE, &usual) == 0);
  const rlimit tight{100'000, usual.rlim_max};
  std::string message;
  REQUIRE(::setrlimit(RLIMIT_FSIZE, &tight) == 0);
  try {
    write_text(folder.path("proof"), std::string(200'000, 'x'));
  } catch (const write_failure& failure) {
    message = failure.what();
  }
  ::setrlimit(RLIMIT_FSIZE, &usual);
  CHECK_THAT(message, Contains("/proof: File too large"));
  CHECK(folder.names() == names{"proof"});
  CHECK(read_file(folder.path("proof")) == "old");
}

TEST_CASE("a path that cannot be written is an error that names the cause") {
  const proof_folder folder;
  CHECK_THROWS_WITH(write_text("/dev/full", "x"), Contains("No space left"));
  CHECK_THROWS_WITH(write_text(folder.path("no/proof"), "x"), Contains("No such file"));
  CHECK_THROWS_WITH(write_text(folder.path(""), "x"), Contains("Is a directory"));
  CHECK_THROWS_WITH(write_text("", "x"), Contains("No such file"));
  CHECK(folder.names().empty());
}

TEST_CASE("a link stays a link, and a private file stays private") {
  const proof_folder folder;
  write_file(folder.path("real"), "old");
  REQUIRE(::chmod(folder.path("real").c_str(), 0600) == 0);
  REQUIRE(::symlink("real", folder.path("link").c_str()) == 0);
  write_text(folder.path("link"), "new");
  CHECK(read_file(folder.path("real")) == "new");
  struct stat status {};
  REQUIRE(::lstat(folder.path("real").c_str(), &status) == 0);
  CHECK((status.st_mode & ACCESSPERMS) == 0600);
}

TEST_CASE("a descriptor is written where it stands, and its file is not replaced") {
  const proof_folder folder;
  const int descriptor = ::open(folder.path("log").c_str(), O_WRONLY | O_CREAT, 0600);
  REQUIRE(::write(descriptor, "a", 1) == 1);
  write_text("/dev/fd/" + std::to_string(descriptor), "b");
  REQUIRE(::write(descriptor, "c", 1) == 1);
  ::close(descriptor);
  CHECK(read_file(folder.path("log")) == "abc");
}

TEST_CASE("a proof goes through a named pipe to the checker") {
  const proof_folder folder;
  random_source random(1);
  const sample_proof sample = pigeonhole_proof(20, false, random);
  REQUIRE(::mkfifo(folder.path("pipe").c_str(), 0600) == 0);
  std::thread writer([&] {
    watchdog guard;
    write_json_proof(folder.path("pipe"), sample.formula, sample.proof, "", guard);
  });
  watchdog guard;
  CHECK(check_proof_file(sample.formula, folder.path("pipe"), guard).verified);
  writer.join();
}

TEST_CASE("a pipe that nobody reads ends in the limit or an error, never a hang or a signal") {
  const proof_folder folder;
  REQUIRE(::mkfifo(folder.path("pipe").c_str(), 0600) == 0);
  CHECK_THROWS_AS(write_text(folder.path("pipe"), "x", expired_watchdog()), stopped);

  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  const std::string path = "/dev/fd/" + std::to_string(ends[1]);
  const watchdog patient(
      [asked = 0]() mutable { return ++asked < 8 ? stop_reason::none : stop_reason::time; });
  CHECK_THROWS_AS(write_text(path, std::string(1U << 21, 'x'), patient), stopped);
  ::close(ends[0]);
  CHECK_THROWS_WITH(write_text(path, "x"), Contains("Broken pipe"));
  ::close(ends[1]);
}

}  // namespace bj::testing
