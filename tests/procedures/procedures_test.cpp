#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "library/kernel/derivation/check_derivation.h"
#include "library/kernel/model_check.h"
#include "library/procedures/account.h"
#include "library/procedures/algorithm_c.h"
#include "library/procedures/derived_clauses.h"
#include "library/procedures/exact_form.h"
#include "programs/generate/disguise.h"
#include "programs/generate/families.h"
#include "tests/procedures/as_printed.h"
#include "tests/procedures/formulas.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

using namespace bj;
using namespace bj::testing;

namespace {

constexpr evidence_request all_evidence{.core = true, .proof = true};

cover_result by_cover(const cnf& formula, const cover_listener& listener = {}) {
  watchdog guard;
  return solve_by_cover(formula, all_evidence, listener, guard);
}

triples_result by_triples(const cnf& formula) {
  watchdog guard;
  return solve_by_triples(formula, all_evidence, {}, guard);
}

verdict by_brute_force(const cnf& formula) {
  return count_by_brute_force(formula) > 0 ? verdict::satisfiable : verdict::unsatisfiable;
}

/// The proof is checked against the core alone, which shows both to be right.
void check_answer(const procedure_result& result, const cnf& formula, verdict expected) {
  REQUIRE(result.answer == expected);
  if (expected == verdict::satisfiable) {
    REQUIRE(satisfies(result.values, formula));
    return;
  }
  REQUIRE(std::is_sorted(result.core.begin(), result.core.end()));
  cnf core(formula.num_vars());
  for (const clause_index index : result.core) core.add(formula[index]);
  const proof_graph& proof = result.proof.value();
  REQUIRE(proof.top.steps.num_vars() <= formula.num_vars());
  watchdog guard;
  REQUIRE(fault_in_proof(core, proof, guard).value_or("none") == "none");
}

cnf six_units() { return formula_of({{1}, {2}, {-3}, {-4}, {-5}, {-6}}); }

/// The only such graph on four vertices is the complete one.
cnf parity_on_k4() {
  random_source random(1);
  return parity_formula(random, 4, true);
}

/// Expires at the watchdog's question number `questions`, counting from 0.
watchdog interrupted_after(int questions) {
  return watchdog([questions]() mutable {
    return questions-- > 0 ? stop_reason::none : stop_reason::interrupt;
  });
}

}  // namespace

TEST_CASE("both procedures agree with brute force on clauses of any width") {
  random_source random(1);
  int wrong_cover_claims = 0;
  int refuted_with_added_variables = 0;
  for (int round = 0; round < scaled(3000); ++round) {
    const variable vars = 1 + random.below(9);
    const std::uint32_t shortest = round % 50 == 0 ? 0 : 1 + random.below(3);
    const cnf formula = random_formula(random, vars, random.below(6 * vars + 1), shortest,
                                       shortest + random.below(4));
    const verdict expected = by_brute_force(formula);
    const cover_result cover = by_cover(formula);
    const triples_result triples = by_triples(formula);
    CAPTURE(round);
    check_answer(cover, formula, expected);
    check_answer(triples, formula, expected);
    wrong_cover_claims += cover.claim_was_wrong() ? 1 : 0;
    if (triples.claim == verdict::unsatisfiable && triples.variables > std::max(vars, 3U)) {
      ++refuted_with_added_variables;
    }
  }
  CHECK(wrong_cover_claims > scaled(10));
  CHECK(refuted_with_added_variables > scaled(10));
}

TEST_CASE("both procedures answer the formulas with no variable") {
  for (const cnf& formula : {cnf(), formula_of({{}})}) {
    check_answer(by_cover(formula), formula, by_brute_force(formula));
    check_answer(by_triples(formula), formula, by_brute_force(formula));
  }
}

TEST_CASE("both procedures answer the paper's formula (2) and both counterexamples") {
  for (const cnf& formula : {papers_formula_2(), six_units(), parity_on_k4()}) {
    check_answer(by_cover(formula), formula, by_brute_force(formula));
    check_answer(by_triples(formula), formula, by_brute_force(formula));
  }
}

TEST_CASE("procedure A forms the sets and weights that uniting pair by pair does") {
  random_source random(2);
  for (int round = 0; round < 64; ++round) {
    const variable vars = 1 + round % 8;
    const cnf formula = random_formula(random, vars, random.below(100), 2, 4);
    std::vector<weighed_sets> formed;
    const auto keep = [&](std::uint32_t number, clause_view set, std::uint64_t weight) {
      std::vector<quanton> sorted(set.begin(), set.end());
      std::sort(sorted.begin(), sorted.end());
      formed.resize(number);
      formed.back()[sorted] = weight;
    };
    const cover_result result = by_cover(formula, {keep, {}});
    REQUIRE(formed == procedure_a_as_printed(formula));
    REQUIRE(result.rounds.size() == formed.size());
    for (std::size_t at = 1; at < formed.size(); ++at) {
      REQUIRE(result.rounds[at].sets == formed[at].size());
    }
  }
}

TEST_CASE("procedure A misses most full assignments from five variables on") {
  const auto [vars, reached] =
      GENERATE(table<variable, std::size_t>({{4, 16}, {5, 12}, {6, 14}, {7, 16}, {8, 88}}));
  cnf contradiction(vars);
  contradiction.close();
  std::set<std::set<quanton>> assignments;
  const auto keep = [&](std::uint32_t, clause_view set, std::uint64_t) {
    if (set.size() == contradiction.num_vars()) assignments.emplace(set.begin(), set.end());
  };
  by_cover(contradiction, {keep, {}});
  CHECK(assignments.size() == reached);
}

TEST_CASE("procedure A finds the model of formula (2) that is of the first type") {
  const cover_result result = by_cover(papers_formula_2());
  CHECK(result.values == model{false, false, true, false});
  CHECK(account_of(result, as_instance(papers_formula_2())) ==
        std::vector<std::string>{
            "round 1: 10 sets of size 4, covers 1, best weight 12 of 12 at {-1 -2 3 -4}",
            "procedure A alone claims: satisfiable", "decided by procedure A"});
}

TEST_CASE("the exact search corrects procedure A on the six units") {
  const cover_result result = by_cover(six_units());
  CHECK(result.claim == verdict::unsatisfiable);
  CHECK(result.answer == verdict::satisfiable);
  CHECK(account_of(result, as_instance(six_units())).back() ==
        "decided by the exact cover search: the claim was wrong");
}

TEST_CASE("procedure A runs all its rounds at 16 variables") {
  random_source random(3);
  const cnf formula = random_exact_formula(random, 16, 150);
  const cover_result result = by_cover(formula);
  check_answer(result, formula, verdict::unsatisfiable);
  std::vector<std::uint64_t> sets;
  sets.reserve(result.rounds.size());
  for (const cover_round& round : result.rounds) sets.push_back(round.sets);
  // 2n + 2, then C(16, h) * C(16 - h, h) for h = 1, 2, 4 and 8.
  CHECK(sets == std::vector<std::uint64_t>{34, 240, 10'920, 900'900, 12'870});
}

TEST_CASE("the work list reaches the fixed point of the five loops") {
  random_source random(4);
  int partly_deactivated = 0;
  for (int round = 0; round < 300; ++round) {
    const variable vars = round % 100 == 0 ? 9 : 3 + random.below(5);
    const cnf formula = round == 1 ? parity_on_k4()
                                   : random_exact_formula(random, vars, random.below(7 * vars + 1));
    watchdog guard;
    algorithm_c table(formula, false, guard);
    const verdict claim = table.run();
    std::uint64_t active = 0;
    std::uint64_t differences = 0;
    for (const possible_clause& printed : algorithm_c_as_printed(formula)) {
      active += printed.active ? 1 : 0;
      differences += table.active(printed.clause) == printed.active ? 0 : 1;
    }
    CAPTURE(round);
    REQUIRE(differences == 0);
    REQUIRE(table.count_active() == active);
    REQUIRE((claim == verdict::satisfiable) == (active > 0));
    partly_deactivated += active > 0 && active < table.count_active_at_start() ? 1 : 0;
  }
  CHECK(partly_deactivated > 100);
}

TEST_CASE("the brain corrects Algorithm C on parity over the complete graph on four vertices") {
  CHECK(account_of(by_triples(parity_on_k4())) ==
        std::vector<std::string>{
            "exact 3-SAT form: 6 variables, 144 of 160 possible clauses active",
            "fixed point: 144 active", "derived clauses for the brain: 0",
            "Algorithm C alone claims: satisfiable", "decided by the brain: the claim was wrong"});
}

TEST_CASE("the derived clauses follow from the formula and are the shortest that do") {
  // 1 is a unit, and 2 or 3 holds; clauses that these subsume are left out.
  const cnf formula = formula_of({{1, 4}, {1, -4}, {2, 3, 5}, {2, 3, -5, -1}, {6, 7, 4}, {-4, 8}});
  watchdog guard;
  algorithm_c table(make_exact_form(formula, triples_variable_limit, guard).clauses, false, guard);
  REQUIRE(table.run() == verdict::satisfiable);
  CHECK(derived_clauses(table, formula.num_vars(), guard) == formula_of({{1}, {2, 3}, {6, 7, 8}}));
}

TEST_CASE("a proof by the brain includes the steps to the derived clauses that it used") {
  random_source random(5);
  int with_derived_clauses = 0;
  for (int round = 0; round < 60; ++round) {
    // Parity defeats Algorithm C, and long clauses make it derive by way of added variables.
    const cnf parity = parity_formula(random, 8, true);
    cnf formula(parity.num_vars() + 3);
    const quanton spare(parity.num_vars() + random.below(3), false);
    const quanton other(parity.num_vars() + 3, false);
    for (const clause_view clause : parity) {
      const bool hidden = random.below(4) == 0;
      for (unsigned signs = 0; signs < (hidden ? 2U : 1U); ++signs) {
        for (const quanton literal : clause) formula.push(literal);
        if (hidden) formula.push(signs == 0 ? spare : other);
        formula.close();
      }
    }
    formula.add({~spare, ~other});
    formula = generate::disguise(formula, random);
    const triples_result result = by_triples(formula);
    CAPTURE(round);
    check_answer(result, formula, verdict::unsatisfiable);
    with_derived_clauses += result.claim_was_wrong() && result.derived_clauses > 0 ? 1 : 0;
  }
  CHECK(with_derived_clauses > 20);
}

TEST_CASE("refutations through split clauses check") {
  random_source random(6);
  int by_the_procedure = 0;
  for (int round = 0; round < 40; ++round) {
    const cnf formula = round < 4 ? generate::make_formula("php", {2 + round})
                                  : random_formula(random, 7, 130, 4, 6);
    const triples_result result = by_triples(formula);
    CAPTURE(round);
    check_answer(result, formula, oracle(formula));
    by_the_procedure += result.claim == verdict::unsatisfiable ? 1 : 0;
  }
  CHECK(by_the_procedure > 2);
}

TEST_CASE("the triple procedure handles 40 variables") {
  random_source random(7);
  for (int round = 0; round < 10; ++round) {
    const cnf formula = random_exact_formula(random, 40, 170);
    check_answer(by_triples(formula), formula, oracle(formula));
  }
}

TEST_CASE("a formula that is too large is refused with the limit") {
  CHECK_THROWS_MATCHES(by_cover(cnf(23)), too_large_for_procedure,
                       Catch::Message("the cover procedure takes at most 22 variables, and this "
                                      "formula has 23"));
  CHECK(by_cover(cnf(22)).answer == verdict::satisfiable);
  // A table for so many variables could not be allocated.
  CHECK_THROWS_AS(by_cover(cnf(2'000'000'000)), too_large_for_procedure);
  CHECK_THROWS_AS(by_triples(cnf(2'000'000'000)), too_large_for_procedure);
  CHECK_THROWS_AS(by_triples(cnf(257)), too_large_for_procedure);
  cnf one_long_clause;
  one_long_clause.add(identity(200));
  CHECK_THROWS_WITH(by_triples(one_long_clause),
                    "the triple procedure takes at most 256 variables, and this formula has 200 "
                    "and needs more than 56 others to split its long clauses");
}

TEST_CASE("an interrupt at any point gives no answer or the right one") {
  random_source random(8);
  const auto interrupt_ever_later = [](const cnf& formula, const auto& solve) {
    for (int questions = 0;; ++questions) {
      watchdog guard = interrupted_after(questions);
      const procedure_result& result = solve(formula, guard);
      if (result.answer != verdict::unknown) {
        check_answer(result, formula, oracle(formula));
        return questions;
      }
      REQUIRE(guard.reason() == stop_reason::interrupt);
      REQUIRE(result.decided_by == decider::nobody);
    }
  };
  CHECK(interrupt_ever_later(random_exact_formula(random, 15, 120),
                             [](const cnf& formula, watchdog& guard) {
                               return solve_by_cover(formula, all_evidence, {}, guard);
                             }) > 2);
  CHECK(interrupt_ever_later(random_exact_formula(random, 80, 480),
                             [](const cnf& formula, watchdog& guard) {
                               return solve_by_triples(formula, all_evidence, {}, guard);
                             }) > 2);
}
