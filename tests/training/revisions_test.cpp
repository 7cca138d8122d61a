#include <catch2/catch.hpp>

#include "library/search/lasting_search.h"
#include "library/stabilizer/alignment/alignment.h"
#include "library/training/revisions/revision_index.h"
#include "tests/training/edits.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

#ifdef BJ_DEBUG
constexpr int revision_rounds = 4;
#else
constexpr int revision_rounds = 12;
#endif

/// Everything is stored, and only the aligned finder can find it in another formula.
solve_options revising() {
  solve_options options;
  options.training.train_smallest = options.want_core = true;
  options.engines = engine_table().first(1);
  return options;
}

cnf random_3sat_with(verdict answer, random_source& random) {
  for (;;) {
    const long clauses = answer == verdict::unsatisfiable ? 540 : 500;
    cnf made = specimen{"random-3sat", {120, clauses}}.make(random.next() >> 1);
    if (oracle(made) == answer) return made;
  }
}

solved solve_against_oracle(const cnf& formula, skeleton& store,
                            const solve_options& options = revising()) {
  solved made = solve_checked(formula, store, options);
  REQUIRE(made.result.answer == oracle(formula));
  if (made.result.answer == verdict::unsatisfiable) {
    REQUIRE(oracle(formula.subset(made.result.core)) == verdict::unsatisfiable);
  }
  return made;
}

/// Stops it after that part of its work, and gives the laps of a whole run.
std::uint64_t stop_at(double part, const cnf& formula, skeleton& store, solve_options options) {
  skeleton empty({});
  const solve_counters whole = solve_checked(formula, empty, options).counters;
  options.may_be_resumed = true;
  const auto bound = static_cast<ticks>(part * static_cast<double>(whole.deducing_work));
  solve_checked(formula, store, options, bound);
  return whole.laps();
}

TEST_CASE("alignment finds every variable of a circuit again, whatever the numbering") {
  random_source random(1);
  watchdog guard;
  const cnf old = specimen{"miter", {7}}.make();
  int merged = 0;
  for (int round = 0; round < revision_rounds; ++round) {
    CAPTURE(round);
    const cnf now = in_round(round, extended(rewired(old, random), 40, random), random);
    const alignment aligned = align(old, now, 20'000'000, guard);
    CHECK(use_check(now, guard).implies(old, aligned.map));
    // Two wires may also become one.
    const cnf longer = rewired(old, random);
    merged +=
        use_check(old, guard).implies(longer, align(longer, old, 20'000'000, guard).map) ? 1 : 0;
  }
  CHECK(merged >= revision_rounds * 3 / 4);
  CHECK(align(old, specimen{"random-3sat", {300, 1200}}.make(), 20'000'000, guard).kept < 0.1);
}

TEST_CASE("alignment copes with any two formulas, and gives a map in range") {
  random_source random(8);
  watchdog guard;
  for (int round = 0; round < 100 * revision_rounds; ++round) {
    CAPTURE(round);
    const cnf part =
        random_formula(random, 1 + random.below(12), random.below(60), round % 5 == 0 ? 0 : 2, 4);
    // Variables that occur in neither, and one that only the other has.
    std::array<cnf, 2> both{cnf(random.below(40)), cnf(random.below(40))};
    for (cnf& formula : both) {
      for (const clause_view clause : part) formula.add(clause);
      for (const clause_view clause : random_formula(random, 14, random.below(3), 1, 3))
        formula.add(clause);
    }
    for (const auto way : {align, align_in_order, align_gates}) {
      const substitution map = way(both[0], both[1], random.below(20'000), guard).map;
      REQUIRE(map.size() == both[0].num_vars());
      REQUIRE(std::ranges::all_of(
          map, [&](quanton each) { return each.constant() || each.var() < both[1].num_vars(); }));
    }
  }
}

TEST_CASE("the nearest of many stored formulas comes first, and a stranger has none") {
  random_source random(2);
  skeleton store({});
  watchdog guard;
  std::vector<cnf> stored;
  for (ticks number = 0; number < 30; ++number) {
    stored.push_back(random_formula(random, 3000, 6000, 2, 4));
    revision made;
    made.work = number;
    revision_index(stored.back(), store, guard).write(made);
  }
  for (ticks number = 0; number < stored.size(); number += 7) {
    const cnf edited =
        generate::disguise(with_bug(extended(stored[number], 20, random), random), random);
    revision_index index(edited, store, guard);
    CHECK(index.has_similar_size());
    CHECK(index.read(index.neighbours().at(0).name).value().work == number);
  }
  const cnf stranger = random_formula(random, 1000, 3000, 3, 3);
  CHECK_FALSE(revision_index(stranger, store, guard).has_similar_size());
  CHECK(revision_index(stranger, store, guard).neighbours().empty());
}

TEST_CASE("a refutation serves an edited formula in one lap, and never hides a bug") {
  random_source random(3);
  std::uint64_t doubts = 0;
  int bugs_found = 0;
  int in_one_lap = 0;
  for (int round = 0; round < revision_rounds; ++round) {
    CAPTURE(round);
    // Its formula has few clauses to spare, so most bugs show.
    const cnf first = specimen{"miter", {4}}.make(round + 1);
    skeleton store({});
    solve_against_oracle(first, store);
    solve_options reading = revising();
    reading.training.write = false;
    const cnf edited =
        extended(rewired(with_clause_split(first, random.below(first.size())), random), 20, random);
    const solve_counters warm =
        solve_against_oracle(in_round(round, edited, random), store, reading).counters;
    in_one_lap += warm.laps() == 1 && warm.training.aligned.hits == 1 ? 1 : 0;
    doubts += warm.training.doubts_settled;
    const solved buggy = solve_against_oracle(with_bug(edited, random), store);
    bugs_found += buggy.result.answer == verdict::satisfiable ? 1 : 0;
  }
  CHECK(in_one_lap >= revision_rounds * 3 / 4);
  CHECK(doubts >= revision_rounds / 3);
  CHECK(bugs_found >= revision_rounds / 3);
}

TEST_CASE("a warm run that is asked for a proof gives one that needs no skeleton") {
  random_source random(4);
  const cnf first = random_3sat_with(verdict::unsatisfiable, random);
  skeleton store({});
  solve_against_oracle(first, store);
  solve_options proving = revising();
  proving.want_proof = true;
  CHECK(
      solve_against_oracle(rewired(first, random), store, proving).counters.training.aligned.hits ==
      1);
  solve_against_oracle(with_clause_split(first, 0), store, proving);
}

TEST_CASE("a model guides the search on an edited formula, unless a seed asks for a search") {
  random_source random(5);
  std::uint64_t cold_laps = 0;
  for (int round = 0; round < revision_rounds / 2; ++round) {
    CAPTURE(round);
    const cnf first = random_3sat_with(verdict::satisfiable, random);
    skeleton store({});
    const solved cold = solve_against_oracle(first, store);
    cold_laps += cold.counters.laps();
    solve_options reading = revising();
    reading.training.write = false;
    const cnf longer = in_round(round, extended(first, 10, random), random);
    const solve_counters warm = solve_against_oracle(longer, store, reading).counters;
    CHECK(warm.training.guiding_models == 1);
    CHECK(warm.laps() == 0);
    cnf tighter = first;
    for (variable var = 0; var < 3; ++var) tighter.push({var, cold.result.values[var]});
    tighter.close();
    CHECK(solve_against_oracle(tighter, store, reading).counters.training.guiding_models == 1);
    reading.training.recall_models = false;
    CHECK(solve_against_oracle(longer, store, reading).counters.training.guiding_models == 0);
  }
  CHECK(cold_laps > 100);
}

TEST_CASE(
    "a stopped search goes on where it was, also renamed or edited, on any number of threads") {
  random_source random(6);
  std::uint64_t whole_laps = 0;
  std::uint64_t last_laps = 0;
  for (int round = 0; round < revision_rounds; ++round) {
    CAPTURE(round);
    const verdict answer = round % 3 == 2 ? verdict::satisfiable : verdict::unsatisfiable;
    const cnf formula = extended(random_3sat_with(answer, random), 5, random);
    solve_options options = revising();
    options.deducing.period = 100;
    skeleton store({});
    const std::uint64_t laps = stop_at(0.7, formula, store, options);
    options.training.write = false;
    const solve_counters resumed =
        solve_against_oracle(in_round(round, formula, random), store, options).counters;
    if (answer == verdict::unsatisfiable) {
      CHECK(resumed.training.resumed_clauses > 0);
      CHECK(resumed.recalled_percent() > 20);
      whole_laps += laps;
      last_laps += resumed.laps();
    }
    options.threads.asked = 1 + round % 3;
    options.solo_work = 0;
    solve_against_oracle(with_bug(formula, random), store, options);
    cnf tighter = formula;
    tighter.add({any_literal(formula, random)});
    options.training.write = true;
    CHECK(solve_against_oracle(tighter, store, options).counters.training.unchecked_lemmas == 0);
  }
  // Starting over would take them all.
  CHECK(last_laps < whole_laps * 3 / 4);
}

TEST_CASE("progress is stored from any number of threads, and gives way only to more") {
  const cnf formula = specimen{"random-3sat", {400, 1800}}.make();
  skeleton store({});
  solve_options options = revising();
  options.may_be_resumed = true;
  options.threads.asked = GENERATE(1, 2);
  // So the first thread has something to store, however the threads are scheduled.
  options.solo_work = 2'000'000;
  const auto work_stored_after = [&](ticks bound) {
    REQUIRE(solve_checked(formula, store, options, bound).result.answer == verdict::unknown);
    watchdog guard;
    revision_index index(formula, store, guard);
    return index.read(index.neighbours().at(0).name).value().work;
  };
  const ticks first = work_stored_after(4'000'000);
  const ticks both = work_stored_after(4'000'000);
  CHECK(both > first);
  // It does not resume, and so has less to show.
  options.training.recall_models = false;
  options.threads.asked = 1;
  CHECK(work_stored_after(first / 2) == both);
}

TEST_CASE("a lasting search takes over another's progress once, and never its own") {
  const cnf formula = specimen{"random-3sat", {400, 1800}}.make();
  skeleton store({});
  solve_options options = revising();
  options.may_be_resumed = true;
  watchdog guard;
  const auto resumed_in_a_call = [&](lasting_search& lasting) {
    guard = watchdog(
        [&] { return guard.spent() > 26'000'000 ? stop_reason::interrupt : stop_reason::none; });
    solve_counters counters;
    const std::array assumed{quanton(0, false)};
    REQUIRE(lasting.solve(assumed, {options, store, counters}).answer == verdict::unknown);
    return counters.training.resumed_clauses;
  };
  lasting_search first(formula, guard);
  for (int call = 0; call < 3; ++call) CHECK(resumed_in_a_call(first) == 0);
  lasting_search second(formula, guard);
  CHECK(resumed_in_a_call(second) > 0);
  CHECK(resumed_in_a_call(second) == 0);
}

TEST_CASE("a stored revision that is false or damaged changes no answer") {
  random_source random(7);
  for (int round = 0; round < revision_rounds; ++round) {
    CAPTURE(round);
    const cnf formula = extended(random_3sat_with(verdict::satisfiable, random), 30, random);
    solve_options options = revising();
    options.deducing.period = 10;
    skeleton store({});
    stop_at(0.5, formula, store, options);
    watchdog guard;
    revision_index index(formula, store, guard);
    for (const revision_index::neighbour& near : index.neighbours()) {
      revision stored = index.read(near.name).value();
      if (stored.unfinished)
        stored.unfinished->repairs =
            random_formula(random, formula.num_vars() + round % 2, 20, 1, 2);
      index.write(stored);
      std::string bytes = encode(stored);
      bytes[random.below(bytes.size())] = static_cast<char>(random.below(256));
      if (round % 3 == 0) store.remember(memo_kind::revision, near.name, bytes, 1);
    }
    solve_against_oracle(formula, store, options);
  }
}

}  // namespace
}  // namespace bj::testing
