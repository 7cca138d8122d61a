#include "library/brain/deducing_search.h"

#include <catch2/catch.hpp>
#include <cstdlib>
#include <new>
#include <string>
#include <vector>

#include "library/formula/assertion.h"
#include "tests/brain/search_checks.h"

namespace bj::testing {
namespace {

/// BJ_TEST_ROUNDS multiplies the number of random cases, for a long run by hand.
int rounds(int usual) {
  const char* const factor = std::getenv("BJ_TEST_ROUNDS");
  return factor != nullptr ? usual * std::stoi(factor) : usual;
}

deducing_counters solve_and_check(const cnf& formula, const deducing_options& options) {
  watchdog guard;
  deducing_search search(options, guard);
  search.add(formula);
  check_evidence(search, search.solve(), formula);
  return search.counters();
}

std::vector<std::uint64_t> counts_of(const deducing_counters& counters) {
  std::vector<std::uint64_t> counts;
  counts.reserve(deducing_counter_table.size());
  for (const deducing_counter& counter : deducing_counter_table) {
    counts.push_back(counters.*counter.member);
  }
  return counts;
}

TEST_CASE("the search agrees with brute force on tiny formulas with odd clauses") {
  random_source random(1);
  for (int round = 0; round < rounds(2000); ++round) {
    const variable vars = 1 + random.below(9);
    const std::uint32_t shortest = round % 50 == 0 ? 0 : 1 + random.below(3);
    const cnf formula =
        random_formula(random, vars, random.below(std::uint64_t{6} * vars), shortest, 4);
    watchdog guard;
    deducing_search search(hurried(random), guard);
    search.add(formula);
    const verdict answer = search.solve();
    REQUIRE((answer == verdict::satisfiable) == (count_by_brute_force(formula) > 0));
    check_evidence(search, answer, formula);
  }
}

TEST_CASE("with all techniques on, each one acts and the answers are CaDiCaL's") {
  random_source random(2);
  deducing_counters total;
  for (int round = 0; round < rounds(400); ++round) {
    const cnf formula = mixed_formula(random);
    watchdog guard;
    deducing_search search(hurried(random), guard);
    search.add(formula);
    const verdict answer = search.solve();
    REQUIRE(answer == oracle(formula));
    check_evidence(search, answer, formula);
    for (const deducing_counter& counter : deducing_counter_table) {
      total.*counter.member += search.counters().*counter.member;
    }
  }
  for (const deducing_counter& counter : deducing_counter_table) {
    INFO(counter.name);
    if (counter.member == &deducing_counters::restored) continue;
    const bool needs_company = counter.name == "offered" || counter.name == "taken" ||
                               counter.name == "imported" || counter.name == "goals";
    CHECK((total.*counter.member > 0) != needs_company);
  }
}

TEST_CASE("each technique alone gives a model or a refutation that checks") {
  random_source random(3);
  for (const deducing_switch& alone : deducing_switches) {
    INFO(alone.name);
    for (int round = 0; round < rounds(60); ++round) {
      deducing_options options = hurried(random);
      for (const deducing_switch& other : deducing_switches) options.*other.member = false;
      options.*alone.member = true;
      solve_and_check(mixed_formula(random), options);
    }
  }
}

TEST_CASE("any mix of techniques and limits gives a model or a refutation that checks") {
  random_source random(4);
  for (int round = 0; round < rounds(400); ++round) {
    deducing_options options = hurried(random);
    for (const deducing_switch& technique : deducing_switches) {
      options.*technique.member = random.coin();
    }
    for (const deducing_limit& limit : deducing_limits) {
      if (random.below(4) == 0) options.*limit.member = random.coin() ? limit.least : limit.most;
    }
    solve_and_check(mixed_formula(random), options);
  }
}

/// Adds a formula in batches, with calls under random assumptions in between.
deducing_counters solve_in_batches(random_source& random, const deducing_options& options) {
  const cnf whole = mixed_formula(random);
  watchdog guard;
  deducing_search search(options, guard);
  cnf added(whole.num_vars());
  search.add(added);
  while (added.size() < whole.size()) {
    const clause_index batch = 1 + random.below(added.empty() ? whole.size() : whole.size() / 6);
    for (clause_index count = 0; count < batch && added.size() < whole.size(); ++count) {
      search.add(whole[added.size()]);
      added.add(whole[added.size()]);
    }
    std::vector<quanton> assumptions;
    for (std::uint32_t calls = 1 + random.below(3); calls > 0; --calls) {
      assumptions.resize(random.below(assumptions.size() + 1));
      for (std::uint32_t more = random.below(5); more > 0; --more) {
        assumptions.push_back(random_literal(random, whole.num_vars()));
      }
      const ticks budget = random.below(4) == 0 ? random.below(3000) : deducing_search::unlimited;
      const verdict answer = search.solve(budget, assumptions);
      if (answer != verdict::unknown) check_evidence(search, answer, added, assumptions);
    }
  }
  return search.counters();
}

TEST_CASE("clauses and assumptions may come between calls, on any variable") {
  random_source random(5);
  std::uint64_t restored = 0;
  std::uint64_t compactions = 0;
  for (int round = 0; round < rounds(150); ++round) {
    const deducing_counters counted = solve_in_batches(random, hurried(random));
    restored += counted.restored;
    compactions += counted.compactions;
  }
  CHECK(restored > 1000);
  CHECK(compactions > 100);
}

TEST_CASE("each technique, alone or in any mix, is right under assumptions and later clauses") {
  random_source random(11);
  for (const deducing_switch& chosen : deducing_switches) {
    INFO(chosen.name);
    for (int round = 0; round < rounds(16); ++round) {
      deducing_options options = hurried(random);
      for (const deducing_switch& other : deducing_switches) {
        options.*other.member = round % 2 == 1 && random.coin();
      }
      options.*chosen.member = true;
      solve_in_batches(random, options);
    }
  }
}

TEST_CASE("a search in slices takes the same steps as one in a piece") {
  random_source random(6);
  for (int round = 0; round < rounds(60); ++round) {
    const cnf formula = mixed_formula(random);
    const deducing_options options = hurried(random);
    watchdog guard;
    deducing_search sliced(options, guard);
    sliced.add(formula);
    while (sliced.solve(random.below(300)) == verdict::unknown) guard.expired(random.below(1000));
    REQUIRE(counts_of(sliced.counters()) == counts_of(solve_and_check(formula, options)));
  }
}

TEST_CASE("a search that its watchdog stops at any moment goes on to the right answer") {
  random_source random(7);
  int stops = 0;
  for (int round = 0; round < rounds(80); ++round) {
    const cnf formula = round % 2 == 0 ? random_miter(random, 10, 45) : mixed_formula(random);
    bool armed = false;
    watchdog guard([&] { return armed ? stop_reason::interrupt : stop_reason::none; });
    deducing_search search(hurried(random), guard);
    search.add(formula);
    verdict answer = verdict::unknown;
    for (; answer == verdict::unknown; ++stops) {
      // The watchdog asks now, and next after 100,000 ticks, of which this leaves a random few.
      armed = false;
      guard.rearm();
      guard.expired(0);
      guard.expired(99'999 - random.below(10'000));
      armed = true;
      answer = search.solve();
    }
    --stops;
    armed = false;
    guard.rearm();
    check_evidence(search, answer, formula);
  }
  CHECK(stops > 100);
}

TEST_CASE("exported clauses are short and follow from the formula, whatever is assumed") {
  random_source random(8);
  int exported = 0;
  for (int round = 0; round < rounds(40); ++round) {
    const cnf formula = random_formula(random, 50, 190, 3, 3);
    watchdog guard;
    deducing_search search(hurried(random), guard);
    search.add(formula);
    search.on_learned(3, [&](clause_view clause) {
      ++exported;
      REQUIRE(clause.size() <= 3);
      std::vector<quanton> negation;
      for (const quanton literal : clause) negation.push_back(~literal);
      REQUIRE(oracle(formula, negation) == verdict::unsatisfiable);
    });
    search.solve(deducing_search::unlimited, std::vector{quanton(0, false), quanton(1, true)});
  }
  CHECK(exported > 20);
}

TEST_CASE("tracking does not change the search, and a seed does") {
  random_source random(9);
  const cnf formula = random_formula(random, 120, 520, 3, 3);
  const auto run = [&](tracking track, std::uint64_t seed) {
    watchdog guard;
    deducing_search search({.track = track, .seed = seed, .period = 20}, guard);
    search.add(formula);
    const verdict answer = search.solve();
    CHECK(search.refuted(formula, all_steps, guard).has_value() ==
          (answer == verdict::unsatisfiable && track != tracking::none));
    return counts_of(search.counters());
  };
  CHECK(run(tracking::none, 0) == run(tracking::bounded, 0));
  CHECK(run(tracking::none, 0) != run(tracking::none, 1));
}

TEST_CASE("a search that an exception broke off refuses to answer") {
  random_source random(10);
  watchdog guard;
  deducing_search search({}, guard);
  search.add(random_formula(random, 50, 300, 3, 3));
  search.on_learned(50, [](clause_view) { throw std::bad_alloc(); });
  CHECK_THROWS_AS(search.solve(), std::bad_alloc);
  CHECK_THROWS_AS(search.solve(), assertion_failure);
}

TEST_CASE("removing the copies of one literal's binary clauses keeps to its share of the work") {
  random_source random(12);
  const cnf hard = random_formula(random, 300, 1500, 3, 3);
  const auto conflicts_with = [&](int copies) {
    cnf formula = hard;
    const quanton hub(formula.new_variable(), true);
    for (int spoke = 0; spoke < 30'000; ++spoke) {
      const quanton other(formula.new_variable(), false);
      for (int copy = 0; copy < copies; ++copy) formula.add({hub, other});
    }
    watchdog guard;
    deducing_search search({.period = 100}, guard);
    search.add(formula);
    REQUIRE(search.solve(60'000'000) == verdict::unknown);
    return search.counters().conflicts;
  };
  CHECK(2 * conflicts_with(2) > conflicts_with(1));
}

TEST_CASE("signs that all fail down one long chain take linear work") {
  constexpr variable length = 8000;
  const auto link = [](variable step) { return quanton(length + step, false); };
  cnf formula;
  for (variable step = 0; step < length; ++step) {
    formula.add({quanton(step, false), link(0)});
    formula.add({~link(step), link(step + 1)});
  }
  formula.add({~link(length), link(length + 1)});
  formula.add({~link(length), ~link(length + 1)});
  watchdog guard;
  deducing_search search({}, guard);
  search.add(formula);
  CHECK(search.solve() == verdict::satisfiable);
  CHECK(guard.spent() < 200 * formula.num_literals());
}

}  // namespace
}  // namespace bj::testing
