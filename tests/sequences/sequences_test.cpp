#include <catch2/catch.hpp>
#include <set>

#include "tests/sequences/call_table.h"
#include "tests/sequences/planted_faults.h"
#include "tests/sequences/shrinker.h"

namespace bj::sequences {
namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr std::uint64_t least_rounds = 40;
#else
constexpr std::uint64_t least_rounds = 100;
#endif
/// A new call or option changes what each seed gives, so the tests search for what they need.
constexpr std::uint64_t most_rounds = 1000;

/// Sequences that met only errors would pass too, so they must come to each of these.
std::set<std::string> outcomes_to_reach() {
  std::set<std::string> wanted = {"solve satisfiable",
                                  "solve unsatisfiable_with_finds",
                                  "solve bje_interrupted",
                                  "solve_assuming satisfiable",
                                  "solve_assuming unsatisfiable",
                                  "minimize_failed failed",
                                  "minimize_core core",
                                  "read_core core",
                                  "read_count exact",
                                  "write_proof json",
                                  "write_proof drat",
                                  "write_proof binary_drat",
                                  "write_proof lrat",
                                  "write_proof binary_lrat",
                                  "write_proof bje_wrong_state",
                                  "check_proof bje_proof_rejected",
                                  "skeleton_verify lemmas",
                                  "ipasir_solve 10",
                                  "ipasir_solve 20_with_failed",
                                  "ipasir_solve learned"};
  for (const call_kind& kind : call_table()) wanted.insert(kind.name);
  return wanted;
}

failing_run first_failure() {
  for (std::uint64_t seed = 1; seed <= most_rounds; ++seed) {
    failing_run run{random_sequence(seed), {}};
    run.report = run_sequence(run.calls);
    if (run.report.failed) return run;
  }
  throw std::runtime_error("the planted fault was not found");
}

std::multiset<std::string> names_in(const sequence& calls) {
  std::multiset<std::string> names;
  for (const call& made : calls) names.insert(made.name);
  return names;
}

std::string kind_of(const run_report& report) { return report.failed ? report.failed->kind : ""; }

TEST_CASE("random sequences of calls do what is documented") {
  std::set<std::string> missing = outcomes_to_reach();
  for (std::uint64_t seed = 1; seed <= (missing.empty() ? least_rounds : most_rounds); ++seed) {
    const sequence calls = random_sequence(seed);
    const run_report report = run_sequence(calls);
    if (report.failed) {
      const failing_run small = shrink({calls, report});
      // Catch2 would break the long lines, and the trace could not be replayed.
      std::fputs(annotated_trace(small.calls, small.report).c_str(), stderr);
      FAIL("seed " << seed << ": " << report.failed->kind);
    }
    for (std::size_t index = 0; index < calls.size(); ++index) {
      missing.erase(calls[index].name);
      missing.erase(calls[index].name + ' ' + report.outcomes[index]);
    }
  }
  CAPTURE(missing);
  CHECK(missing.empty());
}

TEST_CASE("a solve that is stopped at any point gives no proof") {
  const std::string pigeons = " 1 2 0 3 4 0 5 6 0 -1 -3 0 -1 -5 0 -3 -5 0 -2 -4 0 -2 -6 0 -4 -6 0";
  std::set<std::string> outcomes;
  for (int stop = 1; stop < 1000 && !outcomes.contains("unsatisfiable"); ++stop) {
    const sequence calls = parse_trace(
        "create 0 root=1\n set_option 0 name=write_proofs value=1\n stream_proof 0 format=drat\n"
        "stream_proof 0 format=lrat\n on_progress 0 do=stop at=" +
        std::to_string(stop) + "\n solve 0 :" + pigeons + "\n write_proof 0");
    const run_report report = run_sequence(calls);
    REQUIRE(kind_of(report).empty());
    outcomes.insert(report.outcomes.at(5));
  }
  CHECK(outcomes == std::set<std::string>{"bje_interrupted", "unsatisfiable"});
}

TEST_CASE("a planted lie is found, and shrunk to the three calls that it needs") {
  failing_run small;
  {
    const planted_fault fault(planted::lie);
    const failing_run found = first_failure();
    small = shrink(found);
    CAPTURE(to_trace(small.calls));
    CHECK(kind_of(small.report) == kind_of(found.report));
    CHECK(kind_of(small.report) ==
          "solve breaks the promise that the result is unsatisfiable, not satisfiable");
    CHECK(names_in(small.calls) == std::multiset<std::string>{"restart", "set_option", "solve"});
    CHECK(to_line(small.calls.back()) == "solve 0 : 0");
    const sequence replayed = parse_trace(annotated_trace(small.calls, small.report));
    CHECK(kind_of(run_sequence(replayed)) == kind_of(small.report));
  }
  CHECK(kind_of(run_sequence(small.calls)).empty());
}

TEST_CASE("a failed assumption that IPASIR denies is noticed, and its formula is shrunk") {
  const planted_fault fault(planted::lost_assumption);
  const sequence calls = parse_trace(
      "ipasir_init 2 root=1\n ipasir_add 2 : 3 4 0 -3 -4 0 1 0 5 6 0\n ipasir_solve 2\n"
      "ipasir_assume 2 : 5 -1 0\n ipasir_solve 2");
  CHECK(to_trace(shrink({calls, run_sequence(calls)}).calls) ==
        "ipasir_add 0 : 1 0\nipasir_assume 0 : -1 0\nipasir_solve 0\n");
}

TEST_CASE("a crash and a hang are failures that can be shrunk") {
  const bool hangs = GENERATE(false, true);
  const planted_fault fault(hangs ? planted::hang : planted::crash);
  const sequence calls = parse_trace("solve 0 flaw=word\n read_model 0\n restart 0");
  const shrink_options options{.run = {.seconds = hangs ? 0.5 : 30}};
  const failing_run small = shrink({calls, run_sequence(calls, options.run)}, options);
  CHECK(kind_of(small.report) == (hangs ? "restart hangs" : "restart crashes with SIGABRT"));
  CHECK(to_trace(small.calls) == "solve 0 flaw=word\nrestart 0\n");
}

TEST_CASE("a trace survives being printed and parsed") {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const sequence calls = random_sequence(seed);
    REQUIRE(calls == random_sequence(seed));
    REQUIRE(parse_trace(to_trace(calls)) == calls);
  }
  const call odd{"solve", 2, {{"empty", ""}, {"sum", "a=b"}}, {{}, {1, -2}, {}}};
  CHECK(to_line(odd) == "solve 2 empty= sum=a=b : 0 1 -2 0 0");
  CHECK(parse_trace("# a comment\n\n" + to_line(odd)) == sequence{odd});
}

TEST_CASE("a malformed trace is refused") {
  const std::string line = GENERATE("solve", "solve 3", "solve 0 by", "solve 0 : 1", "solve 0 : x");
  CHECK_THROWS_WITH(parse_trace("restart 0\n" + line), Catch::StartsWith("line 2: "));
  CHECK_THROWS_WITH(run_sequence({{"dissolve"}}), "there is no call 'dissolve'");
}

}  // namespace
}  // namespace bj::sequences
