// The reader of messages between ranks.

#include "library/cubes/channel.h"
#include "library/cubes/cube_worker.h"
#include "library/formula/assertion.h"
#include "library/kernel/derivation/check_derivation.h"
#include "tests/fuzz/example.h"
#include "tests/fuzz/targets.h"

namespace bj::fuzz {
namespace {

/// Without their checksums, which would stop every mutant at the door.
std::vector<std::string> message_samples() {
  const example& given = the_example();
  const cnf& clauses = given.formula.clauses;
  const digest used = given.proof.lemmas.front().proved->name;
  cubes::cube_report refuted;
  refuted.answer = verdict::unsatisfiable;
  refuted.counters = {1, 300};
  refuted.core.assign(clauses.size(), true);
  refuted.proof = given.proof;
  cubes::cube_report satisfied;
  satisfied.answer = verdict::satisfiable;
  satisfied.values.assign(clauses.num_vars(), true);
  const std::vector<cubes::message> all = {
      refuted,
      satisfied,
      cubes::assignment{used, {"seed 1\n"}, 1000, true, true, clauses},
      cubes::lemma_batch{given.proof.lemmas, {{index_kind::equal, used, {used, identity(6)}}}},
      cubes::withdrawal{used},
      cubes::heartbeat{},
      cubes::breakdown{used, stop_reason::none, "out of memory"}};
  std::vector<std::string> samples;
  for (const cubes::message& sample : all) {
    const std::string bytes = cubes::to_wire(sample);
    samples.emplace_back(unseal(cubes::wire_key, bytes).value());
  }
  return samples;
}

std::optional<cubes::message> read_message(std::string_view bytes) {
  try {
    return cubes::from_wire(bytes);
  } catch (const cubes::rank_failure&) {
    return std::nullopt;
  }
}

/// What is read survives being written and read again, no wrong model fits a cube, and no proof
/// that fits one with a model passes the checker.
bool run_message(std::string_view payload) {
  BJ_REQUIRE(!read_message(payload));
  const auto read = read_message(seal(cubes::wire_key, std::string(payload)));
  if (!read) return false;
  const std::string written = cubes::to_wire(*read);
  BJ_REQUIRE(cubes::to_wire(cubes::from_wire(written)) == written);
  if (const auto* const lemmas = std::get_if<cubes::lemma_batch>(&*read)) {
    skeleton store({});
    cubes::unpack(*lemmas, store);
    for (const auto& listed : lemmas->listings) store.look_up(listed.kind, listed.key, 1);
  }
  const auto* const report = std::get_if<cubes::cube_report>(&*read);
  if (report == nullptr) return true;
  const example& given = the_example();
  BJ_REQUIRE(report->answer != verdict::satisfiable ||
             !cubes::fits(*report, given.formula.clauses, false));
  if (report->proof && cubes::fits(*report, given.near_miss.clauses, true)) {
    watchdog guard;
    BJ_REQUIRE(fault_in_proof(given.near_miss.clauses, *report->proof, guard).has_value());
  }
  return true;
}

}  // namespace

std::vector<target> message_targets() { return {{"rank-message", message_samples, run_message}}; }

}  // namespace bj::fuzz
