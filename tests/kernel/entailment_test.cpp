#include "library/kernel/entailment.h"

#include <catch2/catch.hpp>

#include "library/formula/assertion.h"
#include "library/kernel/lemma_maker.h"
#include "tests/support/oracle.h"

namespace bj::testing {
namespace {

constexpr quanton no_place = quanton::falsity();

bool follows_from(const cnf& formula, clause_view clause) {
  std::vector<quanton> denial;
  for (const quanton literal : clause) denial.push_back(~literal);
  return oracle(formula, denial) == verdict::unsatisfiable;
}

/// 3 and 4 are both 1 and 2, 5 is 4 or 1, and so 3 is 4 and 5 is 1.
lemma_ref twin_gates() {
  return lemma_maker::unchecked(formula_of({{-3, 1},
                                            {-3, 2},
                                            {3, -1, -2},
                                            {-4, 1},
                                            {-4, 2},
                                            {4, -1, -2},
                                            {5, -4},
                                            {5, -1},
                                            {-5, 4, 1}}),
                                formula_of({{3, -4}, {-3, 4}, {-5, 1}}), 1);
}

TEST_CASE("an entailment reads back as it was stated, and is unsatisfiable just if it is true") {
  random_source random(1);
  watchdog guard;
  for (int round = 0; round < 200; ++round) {
    const cnf premises = random_formula(random, 6, 10, 1, 3);
    const cnf conclusions = random_formula(random, 6, 1 + random.below(3), 0, 4);
    const entailment read(lemma_maker::unchecked(premises, conclusions, 1), guard);
    REQUIRE(read.premises() == premises);
    REQUIRE(read.conclusions() == conclusions);
    bool all_follow = true;
    for (const clause_view clause : conclusions) all_follow &= follows_from(premises, clause);
    REQUIRE((oracle(read.source()->clauses) == verdict::unsatisfiable) == all_follow);
  }
}

TEST_CASE("whatever an entailment gives under any map follows from the host") {
  random_source random(2);
  watchdog guard;
  int given = 0;
  int given_in_part = 0;
  for (int round = 0; round < 4000; ++round) {
    CAPTURE(round);
    const cnf premises = random_formula(random, 5, 7, 1, 3);
    cnf conclusions(5);
    for (const clause_view clause : random_formula(random, 5, 6, 1, 2)) {
      if (follows_from(premises, clause)) conclusions.add(clause);
    }
    if (conclusions.empty()) continue;
    const entailment proved(lemma_maker::unchecked(premises, conclusions, 1), guard);
    substitution map(5);
    for (quanton& each : map)
      each = random.below(4) == 0 ? no_place : quanton(random.below(8), random.coin());
    const auto is_left_out = [&](quanton literal) { return map[literal.var()].constant(); };
    cnf host(8);
    for (const clause_view clause : premises) {
      if (std::ranges::none_of(clause, is_left_out) && random.below(8) != 0)
        add_renamed(host, clause, map);
    }
    use_check checker(host, guard);
    for (const clause_index at :
         proved.holding(map, checker, guard).value_or(std::vector<clause_index>())) {
      REQUIRE(follows_from(host, compose({conclusions[at].begin(), conclusions[at].end()}, map)));
      ++(std::ranges::any_of(premises.literals(), is_left_out) ? given_in_part : given);
    }
  }
  CHECK(given > 500);
  CHECK(given_in_part > 100);
}

TEST_CASE("an entailment may leave out a gate that nothing reads, and no other variable") {
  watchdog guard;
  const entailment proved(twin_gates(), guard);
  use_check checker(proved.premises(), guard);
  const auto holding_without = [&](variable var) {
    substitution map = identity(5);
    map[var] = no_place;
    return proved.holding(map, checker, guard);
  };
  CHECK(holding_without(4) == std::vector<clause_index>{0, 1});
  CHECK(holding_without(2) == std::vector<clause_index>{2});
  CHECK_FALSE(holding_without(3));
  CHECK_FALSE(holding_without(0));
}

TEST_CASE("the replay takes only what an entailment gives, and only variables that are new") {
  const cnf host = formula_of({{-3, 1}, {-3, 2}, {3, -1, -2}});
  const std::vector<clause_id> all{given_id(0), given_id(1), given_id(2)};
  const auto use_with = [](variable twin, quanton top = no_place) {
    return proposal{twin_gates(), {{0, false}, {1, false}, {2, false}, {twin, false}, top}};
  };
  watchdog guard;
  replay steps(host, guard);
  SECTION("a gate that the host lacks gets a new variable, once") {
    steps.entail(use_with(7), all);
    steps.derive_entailed(0, formula_of({{-8, 2}})[0]);
    steps.derive_entailed(1, formula_of({{3, -8}})[0]);
    CHECK_THROWS_AS(steps.entail(use_with(7), {}), assertion_failure);
    steps.conclude(1);
    CHECK_THROWS_AS(lemma_maker::by_conclusions(steps, 1), assertion_failure);
  }
  SECTION("two gates do not share one") {
    CHECK_THROWS_AS(steps.entail(use_with(7, {7, false}), all), assertion_failure);
  }
  SECTION("a premise is not among the hints") {
    CHECK_THROWS_AS(steps.entail(use_with(7), std::span(all).first(2)), assertion_failure);
  }
  SECTION("a clause is no image") {
    steps.entail(use_with(7), all);
    CHECK_THROWS_AS(steps.derive_entailed(0, formula_of({{3, 8}})[0]), assertion_failure);
  }
  SECTION("what rests on an unchecked lemma is marked") {
    steps.entail(use_with(7), all);
    steps.conclude(given_id(0));
    CHECK_FALSE(lemma_maker::by_conclusions(steps, 1)->checked());
  }
}

TEST_CASE("a conclusion may rest on an assumed clause only if its negation implies that") {
  // 3 is 1 or 2, 1 and 4 are impossible, and 3 is assumed, which leaves 2.
  const cnf formula = formula_of({{-3, 1, 2}, {3, -1}, {3, -2}, {-1, 4}, {-1, -4}, {3}});
  watchdog guard;
  replay steps(formula, guard);
  steps.assume_from(5);
  steps.derive(0, formula_of({{-1}})[0], std::array{given_id(3), given_id(4)});
  steps.derive(1, formula_of({{2}})[0], std::array<clause_id, 3>{0, given_id(5), given_id(0)});
  steps.derive(2, formula_of({{2, -3}})[0], std::array<clause_id, 1>{1});
  steps.derive(3, formula_of({{2, 4}})[0], std::array<clause_id, 1>{1});
  steps.conclude(0);
  steps.conclude(2);
  CHECK(oracle(lemma_maker::by_conclusions(steps, 1)->clauses) == verdict::unsatisfiable);
  CHECK_THROWS_AS(steps.conclude(3), assertion_failure);
  CHECK(oracle(lemma_maker::by_conclusions(steps, 1)->clauses) == verdict::unsatisfiable);
}

}  // namespace
}  // namespace bj::testing
