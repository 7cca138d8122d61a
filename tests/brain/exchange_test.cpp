// Searches that share clauses. They take turns on one thread here, so that every run repeats.

#include <deque>

#include "library/brain/clause_exchange.h"
#include "tests/brain/search_checks.h"
#include "tests/support/rounds.h"

namespace bj::testing {
namespace {

struct sharing_group {
  sharing_group(const cnf& formula, const std::vector<deducing_options>& threads)
      : exchange(static_cast<std::uint32_t>(threads.size())) {
    for (std::uint32_t thread = 0; thread < threads.size(); ++thread) {
      deducing_search& search = searches.emplace_back(threads[thread], guard, &log);
      search.add(formula);
      search.join(exchange, thread);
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
  proof_log log{{.track = tracking::full}};
  clause_exchange exchange;
  std::deque<deducing_search> searches;
  verdict answer = verdict::unknown;
};

TEST_CASE("searches that share give the oracle's answer, with one refutation from their log") {
  random_source random(8);
  std::uint64_t taken = 0;
  for (int round = 0; round < scaled(600); ++round) {
    const cnf formula = mixed_formula(random);
    std::vector<deducing_options> threads(2 + random.below(3));
    for (deducing_options& options : threads) {
      options = hurried(random);
      options.period *= 1 + random.below(4);
      options.eliminate = random.coin();
    }
    sharing_group table(formula, threads);
    const deducing_search& winner = table.play(random);
    CAPTURE(round);
    REQUIRE(table.answer == oracle(formula));
    check_evidence(winner, table.answer, formula);
    taken += winner.counters().taken;
  }
  CHECK(taken > scaled(2000));
}

TEST_CASE(
    "a search whose imports are delayed gives clauses, and takes the steps that it would alone") {
  random_source random(10);
  const cnf formula = random_formula(random, 70, 420, 3, 3);
  deducing_options delayed = hurried(random);
  delayed.import_delay = deducing_search::unlimited;
  sharing_group table(formula, {delayed, hurried(random)});
  REQUIRE(table.searches[1].solve() == verdict::unsatisfiable);
  REQUIRE(table.searches[0].solve() == verdict::unsatisfiable);
  deducing_search alone(delayed, table.guard);
  alone.add(formula);
  REQUIRE(alone.solve() == verdict::unsatisfiable);
  CHECK(table.searches[0].counters().propagations == alone.counters().propagations);
  CHECK(table.searches[0].counters().offered > 0);
}

}  // namespace
}  // namespace bj::testing
