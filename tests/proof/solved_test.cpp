#include <catch2/catch.hpp>
#include <numeric>

#include "library/search/solve_instance.h"
#include "programs/generate/families.h"
#include "tests/proof/proof_files.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

namespace bj::testing {
namespace {

struct family_member {
  const char* family;
  std::vector<long> sizes;
  std::uint32_t dirt_percent = 0;
};

/// Each solve opens the skeleton anew, as a new process would.
solve_result solve(const cnf& formula, const solve_options& options, const scratch_folder& root) {
  skeleton_options place;
  place.root = root.path();
  skeleton store(place);
  watchdog guard;
  solve_counters counters;
  return solve_instance(formula, options, store, guard, counters);
}

void require_proved(const cnf& formula, solve_options options, const scratch_folder& root) {
  options.want_proof = true;
  solve_result result = solve(formula, options, root);
  REQUIRE(result.answer == verdict::unsatisfiable);
  REQUIRE(result.proof.has_value());
  sample_proof sample{{formula, std::vector<long>(formula.num_vars()), formula.num_vars()},
                      std::move(*result.proof)};
  std::iota(sample.formula.names.begin(), sample.formula.names.end(), 1);
  const proof_folder folder;
  for (const std::string& proof : {folder.json_of(sample), folder.drat_of(sample)}) {
    const check_result checked = check(sample.formula, proof);
    INFO(checked.message);
    REQUIRE(checked.verified);
  }
}

}  // namespace

TEST_CASE("the solver's proofs check: untrained, trained, and trained with proofs off") {
  const family_member member = GENERATE(values<family_member>({
      {"php", {9}},
      {"onto-php", {7}},
      {"php", {8}, 20},
      {"guarded-php", {7, 2}},
      {"ladder-pigeons", {10, 9}},
      {"chessboard", {6}},
      {"counting", {9, 2}},
      {"clique-colour", {7, 4}},
      {"planted-clique", {30, 20, 7}},
      {"tseitin", {16}},
      {"miter", {4}},
  }));
  CAPTURE(member.family, member.dirt_percent);
  const auto disguised = [&](std::uint64_t seed) {
    return generate::make_formula(member.family, member.sizes, {seed, false, member.dirt_percent});
  };
  const scratch_folder with_proofs;
  require_proved(disguised(1), {}, with_proofs);
  require_proved(disguised(2), {}, with_proofs);
  const scratch_folder without_proofs;
  REQUIRE(solve(disguised(3), {}, without_proofs).answer == verdict::unsatisfiable);
  require_proved(disguised(4), {}, without_proofs);
}

TEST_CASE("random unsatisfiable formulas get proofs from both searches, over one skeleton") {
  const scratch_folder root;
  int refuted = 0;
  for (int seed = 0; seed < scaled(200); ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    const variable vars = 4 + random.below(50);
    const cnf formula = random_formula(random, vars, 5 * vars, seed % 3 == 0 ? 2 : 3, 3);
    if (oracle(formula) != verdict::unsatisfiable) continue;
    solve_options options;
    options.only_deduce = seed % 4 == 0;
    options.training.train_smallest = seed % 2 == 1;
    require_proved(formula, options, root);
    ++refuted;
  }
  CHECK(refuted > scaled(100));
}

}  // namespace bj::testing
