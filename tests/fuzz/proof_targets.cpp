// The readers and checkers of JSON, DRAT and LRAT proofs.

#include <sstream>

#include "library/formula/assertion.h"
#include "library/proof/check_proof.h"
#include "library/proof/json_writer.h"
#include "library/proof/proof_stream.h"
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
    write_json_proof(path, formula, given.proof_with_sums, "", guard);
    samples.push_back(testing::read_file(path));
  }
  return samples;
}

std::vector<std::string> drat_samples() {
  const testing::scratch_folder scratch;
  const std::string path = scratch.path() + "/proof";
  watchdog guard;
  std::vector<std::string> samples;
  for (const bool binary : {false, true}) {
    write_clausal_proof(path, the_example().formula, the_example().proof, {.binary = binary},
                        guard);
    samples.push_back(testing::read_file(path));
  }
  return samples;
}

/// Written out here, so that it has RAT steps with and without hints, and an id that comes back.
std::vector<std::string> lrat_samples() {
  const std::string text =
      "19 13 -1 0 4 5 2 3 9 0\n"
      "20 13 0 19 1 7 8 2 3 6 0\n"
      "20 d 1 2 19 0\n"
      "21 14 -7 0 0\n"
      "22 -14 7 0 0\n"
      "23 -14 0 20 -21 13 14 11 12 18 0\n"
      "19 0 20 23 21 10 16 17 11 12 15 0\n";
  // Every number is small enough for one byte.
  std::string binary;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t mark = line.find('d');
    binary += mark == line.npos ? 'a' : 'd';
    std::istringstream numbers(mark == line.npos ? line : line.substr(mark + 1));
    for (int number = 0; numbers >> number;) {
      binary += static_cast<char>(number < 0 ? 1 - 2 * number : 2 * number);
    }
  }
  return {text, binary};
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
  return {{"json-proof", json_samples, run_proof},
          {"drat-proof", drat_samples, run_proof},
          {"lrat-proof", lrat_samples, run_proof}};
}

}  // namespace bj::fuzz
