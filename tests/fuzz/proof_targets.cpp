// The readers and checkers of JSON and DRAT proofs.

#include "library/formula/assertion.h"
#include "library/proof/check_proof.h"
#include "library/proof/drat_writer.h"
#include "library/proof/json_writer.h"
#include "tests/fuzz/example.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch_folder.h"

namespace bj::fuzz {
namespace {

/// A JSON proof repeats its formula. The one that claims the near miss gets past that comparison,
/// so that only its steps stand between it and a false verdict.
std::vector<std::string> json_samples() {
  const testing::scratch_folder scratch;
  const std::string path = scratch.path() + "/proof";
  const example& given = the_example();
  watchdog guard;
  std::vector<std::string> samples;
  for (const instance& formula : {given.formula, given.near_miss}) {
    write_json_proof(path, formula, given.proof, "a \"name\".cnf", guard);
    samples.push_back(testing::read_file(path));
  }
  return samples;
}

std::vector<std::string> drat_samples() {
  const testing::scratch_folder scratch;
  const std::string path = scratch.path() + "/proof";
  watchdog guard;
  std::vector<std::string> samples;
  for (const drat_encoding encoding : {drat_encoding::text, drat_encoding::binary}) {
    write_drat_proof(path, the_example().formula, the_example().proof, encoding, guard);
    samples.push_back(testing::read_file(path));
  }
  return samples;
}

/// No bytes refute a formula that has a model.
bool run_proof(std::string_view bytes) {
  watchdog guard;
  const check_result false_claim = check_proof_bytes(the_example().near_miss, bytes, guard);
  BJ_REQUIRE(!false_claim.verified && !false_claim.message.empty());
  return check_proof_bytes(the_example().formula, bytes, guard).verified;
}

}  // namespace

std::vector<target> proof_targets() {
  return {{"json-proof", json_samples, run_proof}, {"drat-proof", drat_samples, run_proof}};
}

}  // namespace bj::fuzz
