#include "library/kernel/use_check.h"

#include <catch2/catch.hpp>
#include <numeric>

#include "library/kernel/lemma_maker.h"
#include "library/kernel/model_check.h"
#include "library/training/neuromap.h"
#include "library/training/pigeonhole_proof.h"
#include "tests/support/oracle.h"
#include "tests/support/symmetric_formulas.h"

namespace bj::testing {
namespace {

lemma_ref lemma_from(cnf clauses) { return lemma_maker::unchecked({{}, std::move(clauses), {}}); }

bool passes(const cnf& host, const lemma_ref& used, const substitution& map,
            clause_view choices = {}) {
  watchdog guard;
  return use_check(host, guard).check(*used, map, choices).has_value();
}

}  // namespace

TEST_CASE("a use passes under the choice that makes it hold, and names what it needed") {
  const lemma_ref square = lemma_from(formula_of({{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}));
  const cnf host = formula_of({{4, 5}, {1, 2, 3}, {1, -2, 3}, {-1, 2, 3}, {-1, -2}});
  const std::vector choices{quanton::from_dimacs(4), quanton::from_dimacs(-3)};
  watchdog guard;
  use_check checker(host, guard);
  CHECK_FALSE(checker.check(*square, identity(2), {}));
  const premises needs = checker.check(*square, identity(2), choices).value();
  CHECK(needs.clauses == std::vector<clause_index>{1, 2, 3, 4});
  CHECK((needs.choices == std::vector{quanton::from_dimacs(-3)}));
}

TEST_CASE("bad substitutions are turned down") {
  const cnf host = pigeonhole_formula(4);
  for (const lemma_ref& used : {lemma_from(host), lemma_maker::pigeonhole(4)}) {
    const substitution good = identity(host.num_vars());
    REQUIRE(passes(host, used, good));
    CHECK_FALSE(passes(host, used, identity(host.num_vars() - 1)));
    CHECK_FALSE(passes(host, used, substitution(good.size(), quanton::truth())));
    CHECK_FALSE(passes(host, used, substitution(good.size(), quanton::falsity())));
    for (variable var = 0; var < good.size(); ++var) {
      for (const quanton wrong : {~good[var], good[(var + 5) % good.size()], quanton::truth(),
                                  quanton::falsity(), quanton(host.num_vars(), false)}) {
        substitution bad = good;
        bad[var] = wrong;
        REQUIRE_FALSE(passes(host, used, bad));
      }
    }
    for (clause_index index = 0; index < host.size(); ++index) {
      REQUIRE_FALSE(passes(without(host, index), used, good));
    }
  }
}

TEST_CASE("whatever passes, its clauses and choices are unsatisfiable by themselves") {
  random_source random(1);
  int passed = 0;
  int failed = 0;
  for (int round = 0; round < 1500; ++round) {
    const lemma_ref used = lemma_from(random_formula(random, 3, 10, 2, 3));
    if (count_by_brute_force(used->clauses) > 0) continue;
    const cnf host =
        random_formula(random, 7, 8 + random.below(25), random.below(20) == 0 ? 1 : 2, 4);
    watchdog guard;
    use_check checker(host, guard);
    for (int attempt = 0; attempt < 20; ++attempt) {
      substitution map;
      for (int var = 0; var < 3; ++var) {
        map.push_back(random.below(8) == 0 ? quanton::truth() ^ random.coin()
                                           : quanton::from_code(random.below(14)));
      }
      const cnf choices = random_formula(random, 7, 1, 0, 3);
      const std::optional<premises> needs = checker.check(*used, map, choices[0]);
      ++(needs ? passed : failed);
      if (!needs) continue;
      cnf core(7);
      for (const clause_index index : needs->clauses) core.add(host[index]);
      REQUIRE(passes(core, used, map, needs->choices));
      for (const quanton choice : needs->choices) core.add({choice});
      REQUIRE(count_by_brute_force(core) == 0);
    }
  }
  CHECK(passed > 300);
  CHECK(failed > 300);
}

TEST_CASE("a long clause costs work in proportion to its length") {
  constexpr variable length = 20'000;
  cnf host;
  for (variable var = 0; var < length; ++var) host.push(quanton(var, false));
  host.close();
  // One literal of the long clause sets all the others false, one after another.
  for (variable var = 1; var < length; ++var)
    host.add({quanton(var - 1, var == 1), quanton(var, true)});
  const quanton first(0, false);
  watchdog guard;
  CHECK_FALSE(use_check(host, guard).check_conflict({&first, 1}));
  residual_of(lookahead(host, guard), guard);
  CHECK(guard.spent() < 100 * host.num_literals());
}

TEST_CASE("binary clauses in any order are all checked, at a cost in proportion to their number") {
  const cnf sorted = pigeonhole_formula(30);
  random_source random(4);
  std::vector<clause_index> order(sorted.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::uint32_t left = sorted.size(); left > 1; --left) {
    std::swap(order[left - 1], order[random.below(left)]);
  }
  cnf shuffled;
  for (const clause_index index : order) shuffled.add(sorted[index]);
  const lemma_ref used = lemma_from(shuffled);
  const substitution map = identity(sorted.num_vars());
  watchdog guard;
  CHECK(use_check(sorted, guard).check(*used, map, {}).value().clauses.size() == sorted.size());
  CHECK(guard.spent() < 20 * sorted.num_literals());
  // The first is met while rows are read, and the last once they have given way to the table.
  CHECK_FALSE(passes(without(sorted, order.front()), used, map));
  CHECK_FALSE(passes(without(sorted, order.back()), used, map));
}

TEST_CASE("only a real symmetry passes as one") {
  const cnf host = pigeonhole_formula(3);
  watchdog guard;
  use_check checker(host, guard);
  substitution swap = identity(host.num_vars());
  for (std::uint32_t hole = 0; hole < 3; ++hole) {
    if (hole > 0) CHECK_FALSE(checker.check_symmetry(swap));
    std::swap(swap[seat(3, 0, hole).var()], swap[seat(3, 1, hole).var()]);
  }
  CHECK(checker.check_symmetry(swap).value()[0] == 1);
  swap[0] = quanton::truth();
  CHECK_FALSE(checker.check_symmetry(swap));
  CHECK_FALSE(checker.check_symmetry(identity(2)));
}

TEST_CASE("reducing keeps the answer, and repairs turn its models into the host's") {
  random_source random(2);
  int left_over = 0;
  for (int round = 0; round < 2000; ++round) {
    watchdog guard;
    const cnf host = tidy(random_formula(random, 8, random.below(30), 2, 4));
    lookahead state(host, guard);
    const quanton choice = quanton::from_code(random.below(16));
    cnf chosen = host;
    chosen.add({choice});
    if (!state.consistent() || !state.assume(choice)) {
      REQUIRE(count_by_brute_force(chosen) == 0);
      continue;
    }
    const residual left = residual_of(state, guard);
    left_over += left.remaining.empty() ? 0 : 1;
    for (std::uint32_t bits = 0; bits < 256; bits += 1 + random.below(3)) {
      model values(8);
      for (variable var = 0; var < 8; ++var) values[var] = (bits >> var & 1) != 0;
      if (!satisfies(values, left.remaining)) continue;
      repair(values, left.repairs);
      if (!satisfies(values, chosen)) FAIL("round " << round);
    }
    REQUIRE((count_by_brute_force(left.remaining) == 0) == (count_by_brute_force(chosen) == 0));
  }
  CHECK(left_over > 100);
}

TEST_CASE("a residual formula has no repeats, also where subsumption runs out of time") {
  random_source random(3);
  const quanton selector(24, false);
  cnf long_clauses;
  for (int made = 0; made < 40'000; ++made) {
    for (variable var = 0; var < selector.var(); ++var) long_clauses.push({var, random.coin()});
    long_clauses.close();
  }
  cnf host;
  for (const clause_view clause : long_clauses) {
    host.add(clause);
    host.push(selector);
    host.add(clause);
  }
  host = tidy(host);
  watchdog guard;
  lookahead state(host, guard);
  REQUIRE(state.assume(~selector));
  const cnf left = residual_of(state, guard).remaining;
  CHECK(left.size() == tidy(left).size());
}

}  // namespace bj::testing
