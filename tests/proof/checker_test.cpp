#include <catch2/catch.hpp>
#include <string_view>

#include "library/io/dimacs_writer.h"
#include "library/kernel/derivation/check_derivation.h"
#include "programs/generate/families.h"
#include "tests/proof/proof_files.h"
#include "tests/support/compress.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

namespace bj::testing {
namespace {

using Catch::Contains;
using namespace std::string_literals;

/// The example of docs/proofs.md.
constexpr const char* small_formula =
    "p cnf 5 8\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n"
    "-1 4 5 0\n-1 4 -5 0\n-1 -4 5 0\n-1 -4 -5 0\n";
constexpr const char* small_proof = R"({"format":"ben-jose-proof","version":1,
"lemmas":[{"clauses":[[1,2],[1,-2],[-1,2],[-1,-2]],"steps":[[1],[]]}],
"formula":{"clauses":[[1,2,3],[1,2,-3],[1,-2,3],[1,-2,-3],[-1,4,5],[-1,4,-5],[-1,-4,5],[-1,-4,-5]],
"substitutions":[[2,3]],"permutations":[[[2,4],[4,2],[3,5],[5,3]]],
"steps":[{"clause":[1],"lemma":0,"substitution":0},
{"clause":[],"lemma":0,"substitution":0,"permutations":[0]}]}})";

/// The example in drat-trim's README, where the first step of the proof is RAT.
constexpr const char* rat_formula =
    "p cnf 4 8\n1 2 -3 0\n-1 -2 3 0\n2 3 -4 0\n-2 -3 4 0\n"
    "-1 -3 -4 0\n1 3 4 0\n-1 2 4 0\n1 -2 -4 0\n";

check_result check_edited(const std::string& old_text, const std::string& new_text) {
  std::string proof = small_proof;
  return check(instance_of(small_formula),
               proof.replace(proof.find(old_text), old_text.size(), new_text));
}

std::string complaint(const check_result& result) {
  return result.verified ? "verified" : result.message;
}

void mutate(std::vector<drat_step>& steps, random_source& random) {
  const auto chosen = steps.begin() + random.below(steps.size());
  std::vector<long>& literals = chosen->literals;
  const std::uint32_t kind = literals.empty() ? 0 : random.below(5);
  const std::size_t position = random.below(literals.size());
  if (kind == 1) literals[position] = -literals[position];
  if (kind == 2) literals[position] = 1 + random.below(40);
  if (kind == 3) std::swap(literals[0], literals[position]);
  if (kind == 4) chosen->deletion = !chosen->deletion;
  if (kind == 0) steps.erase(chosen);
}

}  // namespace

TEST_CASE("a changed JSON proof is accepted exactly when the naive checker accepts it") {
  const proof_folder folder;
  int rejected = 0;
  for (int seed = 0; seed < scaled(800); ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    sample_proof sample = seed % 2 == 0
                              ? random_proof(1 + random.below(4), random)
                              : pigeonhole_proof(3 + random.below(3), seed % 4 == 1, random);
    const cnf& formula = sample.formula.clauses;
    mutate(sample.proof, formula.num_vars(), random);
    const bool valid = naively_valid(formula, sample.proof);
    watchdog guard;
    REQUIRE(fault_in_proof(formula, sample.proof, guard).has_value() != valid);
    REQUIRE(check(sample.formula, folder.json_of(sample)).verified == valid);
    rejected += valid ? 0 : 1;
  }
  CHECK(rejected > scaled(250));
}

TEST_CASE("a changed DRAT proof fails at the step where the naive checker fails") {
  const proof_folder folder;
  int rejected = 0;
  for (int seed = 0; seed < scaled(300); ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    const sample_proof sample = seed % 2 == 0 ? random_proof(1 + random.below(4), random)
                                              : pigeonhole_proof(4, false, random);
    std::vector<drat_step> steps = steps_of(folder.drat_of(sample));
    mutate(steps, random);
    const long fault = naive_drat_fault(sample.formula, steps);
    const check_result result = check(sample.formula, text_of(steps));
    REQUIRE(result.verified == (fault < 0));
    if (fault < 0 || fault == std::ssize(steps)) continue;
    REQUIRE_THAT(result.message, Catch::StartsWith("step " + std::to_string(fault + 1) + ','));
    ++rejected;
  }
  CHECK(rejected > scaled(50));
}

TEST_CASE("no proof is accepted for a satisfiable near miss") {
  const proof_folder folder;
  int satisfiable = 0;
  for (int seed = 0; seed < scaled(200); ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    const sample_proof sample = seed % 2 == 0
                                    ? random_proof(1 + random.below(4), random)
                                    : pigeonhole_proof(2 + random.below(7), seed % 4 == 1, random);
    const sample_proof forged{near_miss(sample.formula, random), sample.proof};
    if (oracle(forged.formula.clauses) != verdict::satisfiable) continue;
    ++satisfiable;
    for (const sample_proof* written : {&sample, &forged}) {
      REQUIRE_FALSE(check(forged.formula, folder.json_of(*written)).verified);
      REQUIRE_FALSE(check(forged.formula, folder.drat_of(*written)).verified);
    }
  }
  CHECK(satisfiable > scaled(100));
}

TEST_CASE("a proof that is cut short is rejected, and one with damaged bytes gets a message") {
  const proof_folder folder;
  random_source random(1);
  const sample_proof sample = pigeonhole_proof(3, true, random);
  const instance satisfiable = near_miss(sample.formula, random);
  REQUIRE(oracle(satisfiable.clauses) == verdict::satisfiable);
  for (std::string proof :
       {folder.json_of(sample), folder.drat_of(sample), folder.drat_of(sample, {.binary = true})}) {
    if (proof.ends_with('\n')) proof.pop_back();
    for (long length = std::ssize(proof) - 1; length >= 0; length -= 1 + random.below(4)) {
      CAPTURE(length);
      REQUIRE_FALSE(check(sample.formula, proof.substr(0, length)).verified);
      std::string damaged = proof;
      damaged[length] =
          random.coin() ? proof[random.below(proof.size())] : static_cast<char>(random.next());
      const check_result result = check(satisfiable, damaged);
      REQUIRE((!result.verified && !result.message.empty()));
    }
  }
}

TEST_CASE("the JSON checker says where a proof is wrong or broken") {
  const auto [old_text, new_text, message] = GENERATE(table<std::string, std::string, std::string>({
      {"[[1],[]]", "[[]]", "lemma 0, step 0: the clause [] does not follow"},
      {"[[1],[]]", "[[1]]", "lemma 0: the steps do not end in the empty clause"},
      {"[[1],[]]", "[[1,3],[2,4],[1],[]],\"last_needed\":[0]", "one entry for each step"},
      {"[[1],[]]", R"([{"clause":[],"lemma":0,"substitution":0}])", "not an earlier lemma"},
      {"[[2,3]]", "[[4,5]]", "formula, step 0: the clause [1, 2] of lemma 0 does not follow"},
      {"[[2,3]]", "[[]]", "formula, step 0: the clause [1, 2] of lemma 0 does not follow"},
      {"[[2,3]]", "[]", "there is no substitution 0"},
      {":[0]", ":[1]", "formula, step 1: there is no permutation 1"},
      {"[1,2,3]", "[1,2,7]", "another formula: this one lacks its clause [1, 2, 7]"},
      {"[1,2,3]", "[1,2]", "another formula"},
      {"\"substitutions\"", R"("at_most_one":[[1,2]],"substitutions")", "only lemmas"},
      {"[1,2]", "[1,0]", "line 2, column 28: expected a literal"},
      {"[1,2]", "[1,true]", "expected a literal"},
      {"[1,2]", "[1,2.5]", "expected a literal"},
      {"[1,2]", "[1,-9223372036854775808]", "expected a literal"},
      {"[1,2]", "[1,18446744073709551615]", "expected a literal"},
      {"[1,2]", "[1 2]", "not valid JSON"},
      {"[1,2]", "7", "expected an array"},
      {"[2,4]", "[-2,4]", "expected a variable and its image"},
      {"\"lemma\":0", "\"lemma\":-1", "expected a whole number"},
      {"\"lemma\":0,", "", "\"lemma\" is missing"},
      {"\"lemma\":0", R"("clause":[])", "\"clause\" is repeated"},
      {"\"version\":1", "\"version\":3", "format version 3"},
      {"ben-jose-proof", "other", "not a Ben-Jose proof"},
      {"]}}", "]}}\0 x"s, "not valid JSON"},
      {"]}}", "]}", "cut short"},
  }));
  CHECK_THAT(complaint(check_edited(old_text, new_text)), Contains(message));
}

TEST_CASE("a JSON proof may have unknown keys of any depth, any code page and any numbers") {
  const std::string deep = std::string(200'000, '[') + std::string(200'000, ']');
  CHECK(check_edited("\"version\"", "\"later\":" + deep + ",\"version\"").verified);
  CHECK(check_edited("\"version\"", "\"source\":\"\xE9\",\"version\"").verified);
  CHECK(check_edited("[[1],[]]", "[[1,9007199254740992],[1],[]]").verified);
  CHECK(check_edited("[[1,2,3],[1,2,-3]", "[[2,-3,1,1],[3,2,1]").verified);
}

TEST_CASE("a step that has been forgotten no longer counts") {
  const instance formula = instance_of(small_formula);
  std::string proof = small_proof;
  proof.resize(proof.find("\"substitutions\""));
  proof += R"("steps":[[1,2],[-1,4],[1],[]],"last_needed":)";
  CHECK(check(formula, proof + "[2,3,3,3]}}").verified);
  CHECK_THAT(complaint(check(formula, proof + "[1,3,3,3]}}")), Contains("formula, step 2"));
}

TEST_CASE("DRAT is read as solvers and editors write it") {
  const instance formula = instance_of(rat_formula);
  const std::string plain = "-1 0\nd -1 2 4 0\n2 0\n0\n";
  const std::string proof = GENERATE_COPY(
      values<std::string>({plain, "\xEF\xBB\xBF" + plain, "c note\r\n-1\t0 d 4 2\r\n-1 0 2 2 0 0",
                           "d 9 8 0\n" + plain + "s UNSATISFIABLE\n", "a\3\0d\3\4\10\0a\4\0a\0"s,
                           "d\x20\x22\0a\3\0a\4\0a\0"s, compress_as(compression::xz, plain)}));
  CHECK(complaint(check(formula, proof)) == "verified");
}

TEST_CASE("the DRAT checker says where a proof is wrong or broken") {
  const auto [proof, message] = GENERATE(table<std::string, std::string>({
      {"", "no steps"},
      {"-1 0\n", "ends without the empty clause"},
      {"c x\n0\n", "step 1, line 2: the clause [] does not follow"},
      {"-1 0\n2 ", "step 2, line 2: the file ends in the middle"},
      {"-1 0\n2x 0\n", "expected a literal"},
      {"-1 0\n2 0\n-0\n", "expected a literal"},
      {"99999999999999999999 0\n", "too large"},
      {"a\3\0x"s, "step 2: a step must start with a or d"},
      {"a\1\0"s, "no variable 0"},
      {"a" + std::string(20, '\xFF'), "too large"},
  }));
  CHECK_THAT(complaint(check(instance_of(rat_formula), proof)), Contains(message));
}

TEST_CASE("deleting the reason for a literal does not make its negation RAT") {
  CHECK_FALSE(check(instance_of("p cnf 1 1\n1 0\n"), "d 1 0\n-1 0\n0\n").verified);
  CHECK_FALSE(check(instance_of("p cnf 2 2\n1 0\n-1 2 0\n"), "d -1 2 0\n-2 0\n0\n").verified);
}

TEST_CASE("other solvers' DRAT proofs check") {
  const proof_folder folder;
  const std::string solver = GENERATE("cadical", "kissat");
  if (!folder.run("command -v " + solver)) return;
  const std::string dimacs = to_dimacs(generate::make_formula("php", {7}));
  write_file(folder.path("formula.cnf"), dimacs);
  for (const char* option : {"", " --no-binary"}) {
    folder.run(solver + option + " -q formula.cnf proof.drat");
    CHECK(complaint(check(instance_of(dimacs), read_file(folder.path("proof.drat")))) ==
          "verified");
  }
}

TEST_CASE("the checker gives a message for a missing file, and stops at a limit") {
  const proof_folder folder;
  random_source random(1);
  const sample_proof sample = pigeonhole_proof(15, false, random);
  watchdog free;
  CHECK_THAT(complaint(check_proof_file(sample.formula, folder.path("none"), free)),
             Contains("No such file"));
  for (const std::string& proof : {folder.json_of(sample), folder.drat_of(sample)}) {
    watchdog guard(
        [asked = 0]() mutable { return ++asked < 3 ? stop_reason::none : stop_reason::time; });
    CHECK_THROWS_AS(check_proof_bytes(sample.formula, proof, guard), stopped);
  }
}

TEST_CASE("a lemma may use only earlier ones") {
  random_source random(1);
  sample_proof sample = pigeonhole_proof(4, false, random);
  std::swap(sample.proof.lemmas[1], sample.proof.lemmas[2]);
  watchdog guard;
  CHECK_THAT(fault_in_proof(sample.formula.clauses, sample.proof, guard).value_or(""),
             Contains("used before it is proved"));
}

TEST_CASE("one derivation is checked against the lemmas it uses, whatever garbage it holds") {
  random_source random(1);
  const proof_graph proof = pigeonhole_proof(5, true, random).proof;
  const lemma_ref smaller = proof.lemmas[2].proved;
  derivation steps = *proof.lemmas[3].steps;
  const auto fault = [&] {
    watchdog guard;
    const auto find = [&](const digest& name) { return name == smaller->name ? smaller : nullptr; };
    return fault_in_derivation(*proof.lemmas[3].proved, steps, find, guard).value_or("none");
  };
  REQUIRE(fault() == "none");
  SECTION("an unknown lemma") { steps.uses[1].used = {}; }
  SECTION("uses out of order") { std::swap(steps.uses[0], steps.uses[1]); }
  SECTION("a use past the end") { steps.uses.back().step = 99; }
  SECTION("no chain") { steps.uses[1].chain.clear(); }
  SECTION("a missing map") { steps.uses[1].chain.push_back(99); }
  SECTION("a short map") { steps.maps[0].clear(); }
  SECTION("an image out of range") { steps.maps[0][0] = quanton(1U << 30, false); }
  SECTION("a step out of range") { steps.steps.add({quanton::truth()}); }
  SECTION("no steps") { steps = {}; }
  CHECK(fault() != "none");
}

}  // namespace bj::testing
