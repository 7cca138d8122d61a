#include <gmpxx.h>

#include <catch2/catch.hpp>
#include <set>

#include "library/kernel/model_check.h"
#include "library/models/count_models.h"
#include "library/models/count_table.h"
#include "library/models/list_models.h"
#include "library/models/symmetry_check.h"
#include "programs/generate/disguise.h"
#include "programs/generate/families.h"
#include "tests/procedures/formulas.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

using namespace bj;
using namespace bj::testing;

namespace {

struct counted {
  std::string models;
  counting_counters counters;
};

/// By the counter alone, unless it may `walk`.
counted count_with(skeleton& store, const instance& problem, counting_options options = {},
                   bool walk = false) {
  watchdog guard;
  counted result;
  options.walk = walk;
  result.models = count_models(problem, {}, options, store, guard, result.counters).count.decimal;
  return result;
}

counted count(const instance& problem, const counting_options& options = {}) {
  skeleton store({});
  return count_with(store, problem, options);
}

std::vector<long> literals_of(const listed_model& found) {
  std::vector<long> literals;
  found.each_literal([&](long literal) { literals.push_back(literal); });
  return literals;
}

/// Also checks that the listing is complete and has no model twice.
std::set<std::vector<long>> list(const instance& problem) {
  std::set<std::vector<long>> models;
  bool all_satisfy = true;
  watchdog guard;
  const auto keep = [&](const listed_model& found) {
    all_satisfy = all_satisfy && satisfies(found.values, problem.clauses);
    models.insert(literals_of(found));
    return true;
  };
  const listing_result result = list_models(problem, {}, keep, guard);
  REQUIRE(all_satisfy);
  REQUIRE(result.end == listing_end::complete);
  REQUIRE(result.models == models.size());
  return models;
}

std::uint64_t number_listed(const cnf& formula) {
  watchdog guard;
  return list_models(
             as_instance(formula), {}, [](const listed_model&) { return true; }, guard)
      .models;
}

/// Both formulas, on different variables.
cnf side_by_side(cnf first, const cnf& second) {
  const variable offset = first.num_vars();
  for (variable var = 0; var < second.num_vars(); ++var) first.new_variable();
  for (const clause_view clause : second) {
    for (const quanton literal : clause) first.push({literal.var() + offset, literal.negative()});
    first.close();
  }
  return first;
}

}  // namespace

TEST_CASE("counts and listings match brute force, free variables included") {
  random_source random(1);
  // One store for all, so that a count remembered under a wrong name would show.
  skeleton store({});
  for (int round = 0; round < scaled(3000); ++round) {
    const variable vars = 1 + random.below(round % 10 == 0 ? 14 : 9);
    const std::uint32_t shortest = round % 50 == 0 ? 0 : 1 + random.below(3);
    const cnf formula = random_formula(random, vars, random.below(4 * vars + 1), shortest,
                                       shortest + random.below(3));
    const long unused = random.below(3);
    const std::uint64_t expected = count_by_brute_force(formula) << unused;
    const instance problem = as_instance(formula, unused);
    CAPTURE(round);
    REQUIRE(count_with(store, problem).models == std::to_string(expected));
    if (expected < 300) REQUIRE(list(problem).size() == expected);
  }
}

TEST_CASE("symmetric formulas with a few more clauses are counted as brute force counts them") {
  random_source random(2);
  skeleton store({});
  std::uint64_t finds = 0;
  for (int round = 0; round < 150; ++round) {
    cnf formula = seating_formula(3 + random.below(2), 4, {random.coin(), random.coin()});
    for (const clause_view clause : random_formula(random, 12, random.below(3), 2, 4)) {
      formula.add(clause);
    }
    const counted result = count_with(store, as_instance(generate::disguise(formula, random)));
    REQUIRE(result.models == std::to_string(count_by_brute_force(formula)));
    finds += result.counters.finds;
  }
  CHECK(finds > 100);
}

TEST_CASE("branches that a symmetry joins are counted once, and others are not taken for them") {
  random_source random(9);
  std::uint64_t laps = 0;
  std::uint64_t untrained_laps = 0;
  for (int round = 0; round < 60; ++round) {
    cnf formula = round % 2 == 0 ? seating_formula(6, 6, {random.coin(), random.coin()})
                                 : generate::make_formula("counting", {10, 2});
    for (const clause_view clause : random_formula(random, 36, random.below(3), 1, 3)) {
      formula.add(clause);
    }
    const instance problem = as_instance(generate::disguise(formula, random));
    const counted trained = count(problem);
    CAPTURE(round);
    REQUIRE(trained.models == std::to_string(number_listed(formula)));
    laps += trained.counters.laps;
    untrained_laps += count(problem, {.train = false}).counters.laps;
  }
  CHECK(2 * laps < untrained_laps);
}

TEST_CASE("a proposed symmetry that is none joins no literals") {
  const cnf formula = formula_of({{1, 2}, {1, 2, 3}});
  watchdog guard;
  const canon_cnf form = make_canon_cnf(formula, identity(3), guard);
  const auto orbit_of_1 = [&](std::initializer_list<long> images) {
    substitution map;
    for (const long number : images) map.push_back(quanton::from_dimacs(number));
    return checked_orbit(quanton(0, false), {map}, formula, form, guard);
  };
  const std::vector<bool> alone = {true, false, false, false, false, false};
  CHECK(orbit_of_1({2, 1, 3}) == std::vector<bool>{true, false, true, false, false, false});
  CHECK(orbit_of_1({3, 2, 1}) == alone);
  CHECK(orbit_of_1({2, 2, 3}) == alone);
  CHECK(orbit_of_1({2, 1}) == alone);
}

TEST_CASE("the paper's formula (2) has exactly its two models") {
  const instance problem = as_instance(papers_formula_2());
  CHECK(list(problem) == std::set<std::vector<long>>{{1, 2, -3, -4}, {-1, -2, 3, -4}});
  CHECK(count(problem).models == "2");
}

TEST_CASE("a formula with no variable has one model, or none if it has a clause") {
  CHECK(count(as_instance(cnf())).models == "1");
  CHECK(list(as_instance(cnf())).size() == 1);
  CHECK(count(as_instance(formula_of({{}}), 5)).models == "0");
  CHECK(list(as_instance(formula_of({{}}), 5)).empty());
}

TEST_CASE("listed models are in the user's numbering, with the unused variables between") {
  const instance problem{formula_of({{1}, {-2}}), {2, 4}, 4};
  CHECK(list(problem) == std::set<std::vector<long>>{
                             {-1, 2, -3, -4}, {1, 2, -3, -4}, {-1, 2, 3, -4}, {1, 2, 3, -4}});
}

TEST_CASE("a huge number of unused variables takes no memory") {
  const cnf formula = formula_of({{1, 2}});
  CHECK(count(as_instance(formula, 1000)).models == mpz_class(mpz_class(3) << 1000).get_str());
  CHECK(count(as_instance(formula, 2'000'000'000)).models == "3*2^2000000000");
  CHECK(count(as_instance(formula_of({{1}, {-1}}), 2'000'000'000)).models == "0");
  watchdog guard;
  int wanted = 5;
  const listing_result result = list_models(
      as_instance(formula, 2'000'000'000), {}, [&](const listed_model&) { return --wanted > 0; },
      guard);
  CHECK(result.end == listing_end::declined);
  CHECK(result.models == 5);
}

TEST_CASE("disguised, 20 pigeons have 20! seatings in 20 holes") {
  const seating_rules rules{GENERATE(false, true), GENERATE(false, true)};
  random_source random(3);
  const cnf formula = generate::disguise(seating_formula(20, 20, rules), random);
  CHECK(count(as_instance(formula)).models == "2432902008176640000");
}

TEST_CASE("a listing starts without entering a branch that is hard to refute") {
  const instance problem = as_instance(generate::make_formula("pigeons", {20, 20}));
  // One pigeon in two holes leaves a pigeonhole formula, which would use up any budget.
  watchdog guard(
      [&] { return guard.spent() > 1'000'000'000 ? stop_reason::time : stop_reason::none; });
  int wanted = 1000;
  const auto receive = [&](const listed_model&) { return --wanted > 0; };
  CHECK(list_models(problem, {}, receive, guard).end == listing_end::declined);
}

TEST_CASE("counts match the known ones for queens, matchings and parity") {
  CHECK(count(as_instance(generate::make_formula("queens", {8, 8}))).models == "92");
  CHECK(list(as_instance(generate::make_formula("queens", {8, 8}))).size() == 92);
  // 15 * 13 * ... * 1.
  CHECK(count(as_instance(generate::make_formula("counting", {16, 2}))).models == "2027025");
  CHECK(count(as_instance(generate::make_formula("php", {10}))).models == "0");
  // A connected graph with 60 edges and 40 vertices has 21 independent cycles.
  random_source random(4);
  CHECK(count(as_instance(parity_formula(random, 40, false))).models == std::to_string(1 << 21));
}

TEST_CASE("long chains and long clauses are counted without a deep stack") {
  constexpr variable length = 20'000;
  cnf chain;
  for (variable var = 1; var < length; ++var) chain.add({{var - 1, false}, {var, false}});
  // Strings with no two zeros in a row.
  CHECK(count(as_instance(chain)).models == mpz_class(mpz_class::fibonacci(length + 2)).get_str());
  cnf one_clause;
  one_clause.add(identity(length));
  CHECK(count(as_instance(one_clause)).models == mpz_class((mpz_class(1) << length) - 1).get_str());
}

TEST_CASE("branches that the brain cuts off lose no model") {
  random_source random(5);
  std::uint64_t refuted = 0;
  int with_models = 0;
  for (int round = 0; round < 40; ++round) {
    const cnf one = random_exact_formula(random, 60, 258);
    const cnf other = random_exact_formula(random, 60, 258);
    const counted both = count(as_instance(side_by_side(one, other)));
    const std::size_t of_one = number_listed(one);
    CAPTURE(round);
    REQUIRE((of_one > 0) == (oracle(one) == verdict::satisfiable));
    REQUIRE(both.models == std::to_string(of_one * number_listed(other)));
    refuted += both.counters.refuted;
    with_models += both.models == "0" ? 0 : 1;
  }
  CHECK(refuted > 20);
  CHECK(with_models > 5);
}

TEST_CASE("a component is not remembered as barren because its neighbour is") {
  random_source random(6);
  for (int round = 0; round < 10; ++round) {
    const cnf fertile = random_exact_formula(random, 60, 220);
    const cnf barren = random_exact_formula(random, 80, 480);
    skeleton store({});
    REQUIRE(count_with(store, as_instance(side_by_side(fertile, barren))).models == "0");
    REQUIRE(count_with(store, as_instance(fertile)).models ==
            count(as_instance(fertile), {.train = false}).models);
  }
}

TEST_CASE("a count is found again in the skeleton under any disguise") {
  random_source random(7);
  const cnf formula = random_exact_formula(random, 40, 120);
  const instance disguised = as_instance(generate::disguise(formula, random));
  skeleton store({});
  CHECK(count_with(store, disguised, {.write = false}).counters.saved == 0);
  const counted first = count_with(store, as_instance(formula));
  CHECK(first.counters.laps > 100);

  const counted second = count_with(store, disguised);
  CHECK(second.models == first.models);
  CHECK(second.counters.finds == 1);
  CHECK(second.counters.laps == 1);
  CHECK(count_with(store, disguised, {.find = false}).counters.laps > 100);
  CHECK(count_with(store, disguised, {.train = false}).counters.forms == 0);
}

TEST_CASE("where models are few and hard to find, counting takes under twice a listing's work") {
  random_source random(10);
  const cnf factors = generate::make_formula("is-prime", {257L * 251});
  const cnf queens = generate::make_formula("queens", {9, 9});
  for (const cnf& hard : {factors, queens}) {
    const instance problem = as_instance(side_by_side(formula_of({{1, 2}}), hard));
    watchdog listing;
    const std::uint64_t models = list_models(
                                     problem, {}, [](const listed_model&) { return true; }, listing)
                                     .models;
    skeleton store({});
    watchdog counting;
    counting_counters counters;
    CHECK(count_models(problem, {}, {}, store, counting, counters).count.decimal ==
          std::to_string(models));
    CHECK(counting.spent() < 2 * listing.spent());
    REQUIRE(counters.walked == models);
    // The walk's answer has told the count of the component that the counter was in.
    const counted again = count_with(store, as_instance(generate::disguise(hard, random)));
    CHECK(again.models == std::to_string(models / 3));
    CHECK(again.counters.finds == 1);
  }
}

TEST_CASE("where models are many, the walk soon rests") {
  skeleton store({});
  const counted result = count_with(store, as_instance(seating_formula(20, 20, {})), {}, true);
  CHECK(result.models == "2432902008176640000");
  CHECK(result.counters.walked < 50'000);
}

TEST_CASE("counting and listing stop when the watchdog expires") {
  random_source random(8);
  const instance endless = as_instance(random_exact_formula(random, 300, 600));
  int questions = 0;
  watchdog guard([&] { return ++questions % 50 == 0 ? stop_reason::time : stop_reason::none; });
  skeleton store({});
  counting_counters counters;
  CHECK_THROWS_AS(count_models(endless, {}, {}, store, guard, counters), stopped);

  for (const instance& problem : {endless, as_instance(cnf(), 100)}) {
    guard.rearm();
    const listing_result result = list_models(
        problem, {}, [](const listed_model&) { return true; }, guard);
    CHECK(result.end == listing_end::expired);
    CHECK(result.models > 0);
  }
}

TEST_CASE("a full count table forgets the entries that are not in use") {
  count_table table(4096);
  tally large{1, 5};
  large.value <<= 200;
  large.value.negate();
  table.insert("in use", large, 7);
  table.insert("idle", {}, 0);
  known_count found;
  for (big_int::word entry = 0; entry < 1000; ++entry) {
    table.insert(std::to_string(entry), {entry, 0}, 0);
    REQUIRE(table.find(std::to_string(entry), found));
    REQUIRE(found.count.value == entry);
    REQUIRE(table.find("in use", found));
  }
  CHECK(found.count.value == large.value);
  CHECK(found.count.models == 5);
  CHECK(found.work == 7);
  CHECK_FALSE(table.find("idle", found));
}
