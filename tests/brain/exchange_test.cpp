// Searches that trade clauses. They take turns on one thread here, so that every run repeats.

#include <deque>

#include "library/brain/clause_exchange.h"
#include "library/brain/replay.h"
#include "library/formula/assertion.h"
#include "tests/brain/search_checks.h"

namespace bj::testing {
namespace {

struct trading_table {
  trading_table(const cnf& formula, const std::vector<deducing_options>& seats)
      : exchange(static_cast<std::uint32_t>(seats.size())) {
    for (std::uint32_t seat = 0; seat < seats.size(); ++seat) {
      deducing_search& search = searches.emplace_back(seats[seat], guard);
      search.add(formula);
      search.join(exchange, seat);
    }
  }

  /// Gives short turns to searches at random, until one answers.
  const deducing_search& play(random_source& random) {
    for (;;) {
      deducing_search& search = searches[random.below(searches.size())];
      answer = search.solve(1 + random.below(400));
      if (answer != verdict::unknown) return search;
    }
  }

  watchdog guard;
  clause_exchange exchange;
  std::deque<deducing_search> searches;
  verdict answer = verdict::unknown;
};

TEST_CASE("searches that trade give the oracle's answer, with one refutation from all histories") {
  random_source random(8);
  std::uint64_t taken = 0;
  for (int round = 0; round < 600; ++round) {
    const cnf formula = mixed_formula(random);
    std::vector<deducing_options> seats(2 + random.below(3));
    for (deducing_options& options : seats) {
      options = hurried(random);
      options.period *= 1 + random.below(4);
      options.eliminate = random.coin();
    }
    trading_table table(formula, seats);
    const deducing_search& winner = table.play(random);
    CAPTURE(round);
    REQUIRE(table.answer == oracle(formula));
    check_evidence(winner, table.answer, formula);
    taken += winner.counters().taken;
  }
  CHECK(taken > 2000);
}

TEST_CASE("a search that keeps aloof gives clauses, and takes the steps that it would alone") {
  random_source random(10);
  const cnf formula = random_formula(random, 70, 420, 3, 3);
  deducing_options aloof = hurried(random);
  aloof.import_delay = deducing_search::unlimited;
  trading_table table(formula, {aloof, hurried(random)});
  REQUIRE(table.searches[1].solve() == verdict::unsatisfiable);
  REQUIRE(table.searches[0].solve() == verdict::unsatisfiable);
  deducing_search alone(aloof, table.guard);
  alone.add(formula);
  REQUIRE(alone.solve() == verdict::unsatisfiable);
  CHECK(table.searches[0].counters().propagations == alone.counters().propagations);
  CHECK(table.searches[0].counters().offered > 0);
}

TEST_CASE("a refutation that rests on a search with no history is not handed out") {
  random_source random(9);
  const cnf formula = random_formula(random, 70, 420, 3, 3);
  deducing_options tracked = hurried(random);
  deducing_options untracked = tracked;
  untracked.track = tracking::none;
  trading_table table(formula, {tracked, untracked});
  REQUIRE(table.searches[1].solve() == verdict::unsatisfiable);
  REQUIRE(table.searches[0].solve() == verdict::unsatisfiable);
  REQUIRE(table.searches[0].counters().taken > 0);
  CHECK_FALSE(table.searches[0].refuted().has_value());
}

TEST_CASE("the replay follows a borrowed clause to its lender, and rejects a false loan") {
  enum class fault : std::uint8_t { none, other_clause, unproved, out_of_order };
  const fault planted =
      GENERATE(fault::none, fault::other_clause, fault::unproved, fault::out_of_order);
  const cnf formula = formula_of({{1, 2}, {1, -2}, {-1, 3}, {4, 5}, {-1, -3}});
  history lender(tracking::full);
  history borrower(tracking::full);
  std::vector<clause_id> ids;
  for (const clause_view clause : formula) {
    ids.push_back(lender.give(clause));
    borrower.give(clause);
  }
  const cnf unit = formula_of({{1}});
  const clause_id lent =
      lender.derive(unit[0], std::vector{ids[0], ids[planted == fault::unproved ? 3 : 1]});
  const clause_id loan = borrower.borrow(unit[0], {0, planted == fault::other_clause ? 0 : lent});
  const clause_id empty = borrower.derive({}, std::vector{ids[2], ids[4]});
  joint_history record{{&lender, &borrower}, {{0, 0}, {1, 0}}, empty, 5};
  if (planted == fault::out_of_order) record.stretches = {{1, 0}, {0, 0}, {1, loan + 1}};

  watchdog guard;
  if (planted == fault::none) {
    const refutation found = replay(record, formula.size(), guard).value();
    CHECK(found.core == std::vector<clause_index>{0, 1, 2, 4});
    CHECK(refutes(found, formula));
  } else {
    CHECK_THROWS_AS(replay(record, formula.size(), guard), assertion_failure);
  }
}

}  // namespace
}  // namespace bj::testing
