#include <catch2/catch.hpp>

#include "library/circuit/circuit_engine.h"
#include "library/circuit/piece_engine.h"
#include "library/search/lasting_search.h"
#include "tests/circuit/circuit_formulas.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

solve_counters refuted_with_proof(const cnf& formula,
                                  const solve_options& options = with_evidence()) {
  skeleton store({});
  return refute(formula, store, options);
}

TEST_CASE("random miters, right and wrong, get the oracle's answer with its evidence") {
  random_source random(1);
  std::array<int, 3> answers{};
  solve_counters total;
  for (int round = 0; round < circuit_rounds; ++round) {
    CAPTURE(round);
    const cnf formula = random_circuit_miter(random, round % 2 == 0);
    solve_options options = circuit_first(with_evidence(), round % 3 == 0 ? 100 : random.below(2));
    for (bool* const technique :
         {&options.circuit.congruence, &options.circuit.cuts, &options.circuit.sweep,
          &options.circuit.goals, &options.circuit.exhaust}) {
      *technique = random.below(5) != 0;
    }
    options.deducing.seed = round;
    options.deducing.period = 1 + random.below(20);
    skeleton store({});
    const solved made = solve_checked(formula, store, options);
    REQUIRE(made.result.answer == oracle(formula));
    ++answers[static_cast<int>(made.result.answer)];
    total += made.counters;
  }
  CHECK(answers[static_cast<int>(verdict::satisfiable)] > circuit_rounds / 6);
  CHECK(answers[static_cast<int>(verdict::unsatisfiable)] > circuit_rounds / 6);
  for (const circuit_counter& row : circuit_counter_table) {
    CAPTURE(row.name);
    // A run that is to give a proof takes none from elsewhere.
    CHECK((total.circuit.*row.member > 0) ==
          (row.name != "finds" && row.name != "copies" && !row.name.starts_with("recalled")));
  }
}

TEST_CASE("multipliers with different adders are proved equal, in each encoding, by default") {
  const encoding style = GENERATE(encoding::primes, encoding::rows, encoding::tied);
  const bool one_sided = style == encoding::rows;
  random_source random(2);
  const solve_counters counted = refuted_with_proof(multiplier_miter(14, style, random, one_sided));
  CHECK(counted.circuit.equivalences > 100);
  CHECK(counted.circuit.pieces == 0);
}

TEST_CASE(
    "congruence closure alone reaches the far end of a long circuit, and cuts a rebuilt one") {
  const bool rebuilt = GENERATE(false, true);
  constexpr variable inputs = 40;
  random_source random(3);
  circuit_writer made(inputs, encoding::primes, random);
  wires first;
  for (const quanton input : identity(inputs)) first.push_back(made.both(input, made.fresh()));
  wires second = first;
  for (int round = 0; round < 1000; ++round) {
    const variable target = round % inputs;
    const variable left = (target + 1 + random.below(10)) % inputs;
    const variable right = (target + 11 + random.below(10)) % inputs;
    first[target] = made.differ(first[target], made.both(first[left], ~first[right]));
    const quanton added = made.both(second[left], ~second[right]);
    second[target] =
        rebuilt ? made.differ_by_ands(second[target], added) : made.differ(second[target], added);
  }
  made.assert_different(first, second);
  solve_options options = circuit_first();
  options.circuit.sweep = false;
  options.circuit.cuts = rebuilt;
  const solve_counters counted = refuted_with_proof(made.disguised(), options);
  CHECK(counted.circuit.passes == 1);
  CHECK(counted.deducing.conflicts == 0);
}

TEST_CASE("a difference that one input in 2^24 shows gets its model") {
  constexpr variable bits = 12;
  random_source random(GENERATE(4, 5));
  circuit_writer made(2 * bits, encoding::primes, random);
  wires trigger = identity(2 * bits);
  for (quanton& input : trigger) input = input ^ random.coin();
  const wires one = inputs_from(0, bits);
  wires other = inputs_from(bits, bits);
  const wires right = made.multiply(one, other, false);
  wires wrong = made.multiply(one, other, true);
  wrong.back() = made.differ(wrong.back(), made.all(trigger));
  made.assert_different(right, wrong);
  skeleton store({});
  const solved found = solve_checked(made.disguised(), store, circuit_first());
  CHECK(found.result.answer == verdict::satisfiable);
  CHECK(found.counters.deducing_work == 0);
}

TEST_CASE("what constraints imply is followed down: an odd factor cancels") {
  constexpr variable bits = 14;
  const std::uint64_t seed = GENERATE(6, 7, 8, 9);
  random_source random(seed);
  circuit_writer made(3 * bits, encoding::primes, random);
  const wires factor = inputs_from(0, bits);
  const wires one = inputs_from(bits, bits);
  const wires other = inputs_from(2 * bits, bits);
  const wires left = made.multiply(factor, one, true);
  const wires right = made.multiply(factor, other, true);
  made.clauses.add({factor[0]});
  // All bits agree. For odd seeds, a chain of one-sided gates says so.
  quanton rest = made.fresh();
  made.clauses.add({rest});
  for (variable bit = 0; bit < bits; ++bit) {
    const quanton agree = seed % 2 == 0 ? ~made.differ(left[bit], right[bit]) : made.fresh();
    for (const bool flip : {false, true}) {
      if (seed % 2 == 0) break;
      const quanton half = made.fresh();
      made.clauses.add({~agree, half});
      made.clauses.add({~half, left[bit] ^ flip, right[bit] ^ !flip});
    }
    made.clauses.add({~rest, agree});
    if (bit + 1 == bits) break;
    const quanton next = made.fresh();
    made.clauses.add({~std::exchange(rest, next), next});
  }
  made.assert_different(one, other);
  CHECK(refuted_with_proof(made.disguised()).circuit.implied > bits);
}

TEST_CASE("a hard equivalence is a lemma whose core is its own block") {
  constexpr variable bits = 5;
  constexpr variable blocks = 6;
  random_source random(7);
  circuit_writer made(2 * bits * blocks, encoding::primes, random);
  wires first;
  wires second;
  for (variable block = 0; block < blocks; ++block) {
    const wires one = inputs_from(2 * bits * block, bits);
    const wires other = inputs_from(2 * bits * block + bits, bits);
    first.push_back(made.multiply(one, other, false).back());
    second.push_back(made.multiply(other, one, false).back());
  }
  made.assert_different(first, second);
  const solve_counters counted =
      refuted_with_proof(made.disguised(), circuit_first(with_evidence(), 2));
  REQUIRE(counted.circuit.lemmas >= blocks);
  CHECK(counted.circuit.core_clauses <= counted.circuit.lemmas * made.clauses.size() / blocks);
  CHECK(counted.deducing.conflicts == 0);
}

TEST_CASE("a helper can solve every piece, and the sweep waits for those that it has taken") {
  random_source random(11);
  const cnf formula = multiplier_miter(6, encoding::primes, random);
  const circuit_options options{.exhaust = false, .conflicts = 0, .eager = true};
  const deducing_options deducing;
  proof_log log({.track = tracking::full});
  piece_board board;
  watchdog guard;
  circuit_counters own;
  circuit_counters helped;
  circuit_engine sweep({formula, formula.size(), options, deducing, &log, &board, guard, own});
  piece_engine helper(board, deducing, log, guard, helped);
  const auto has_work = [](const engine& asked) {
    return asked.bid()->not_before != engine::terms::endless;
  };
  std::shared_ptr<const reduction> last;
  while (sweep.bid()) {
    REQUIRE((has_work(helper) || has_work(sweep)));
    const engine::report made = has_work(helper) ? helper.run(1) : sweep.run(1);
    if (made.reduced) last = made.reduced;
  }
  CHECK(own.pieces > 0);
  CHECK(helped.lemmas == own.pieces);
  REQUIRE(last->rest.size() == 1);
  CHECK(log.refuted(last->rest.ids[0], formula, 0, guard).has_value());
}

TEST_CASE("the brain takes the cases of a wide OR in turn, and still finds a model in the last") {
  const bool reachable = GENERATE(false, true);
  constexpr variable bits = 5;
  random_source random(8);
  circuit_writer made(2 * bits, encoding::primes, random);
  const wires one = inputs_from(0, bits);
  const wires other = inputs_from(bits, bits);
  wires second = made.multiply(other, one, false);
  if (reachable) {
    // Simulation must not find it first.
    wires trigger = identity(2 * bits);
    for (int extra = 0; extra < 40; ++extra) trigger.push_back(made.fresh());
    second.back() = made.differ(second.back(), made.all(trigger));
  }
  made.assert_different(made.multiply(one, other, false), second);
  solve_options options = circuit_first(with_evidence());
  options.circuit.sweep = options.circuit.cuts = options.circuit.congruence = false;
  skeleton store({});
  const solved found = solve_checked(made.disguised(), store, options);
  CHECK(found.result.answer == (reachable ? verdict::satisfiable : verdict::unsatisfiable));
  CHECK(found.counters.deducing.goals >= 2);
}

TEST_CASE("a brain that outlives its assumptions gets only what holds without them") {
  random_source random(9);
  constexpr variable bits = 14;
  circuit_writer made(2 * bits + 1, encoding::primes, random);
  const quanton faulty(2 * bits, false);
  const wires one = inputs_from(0, bits);
  const wires other = inputs_from(bits, bits);
  wires second = one;
  second[0] = made.differ(second[0], faulty);
  const wires first = made.multiply(one, other, false);
  const wires same = made.multiply(one, other, true);
  const wires changed = made.multiply(second, other, true);
  const quanton asked = made.fresh();
  wires cases{~asked, made.differ(first[0], changed[0])};
  for (variable bit = 0; bit < bits; ++bit) cases.push_back(made.differ(first[bit], same[bit]));
  made.clauses.add(cases);

  watchdog guard;
  guard =
      watchdog([&] { return guard.spent() > 300'000'000 ? stop_reason::time : stop_reason::none; });
  lasting_search lasting(made.clauses, guard);
  skeleton store({});
  solve_counters counters;
  const auto solve = [&](const wires& assumptions) {
    return lasting.solve(assumptions, {{}, store, counters});
  };
  solve_result refuted = solve({~faulty, one[3], asked});
  REQUIRE(refuted.answer == verdict::unsatisfiable);
  CHECK(counters.circuit.equivalences > 100);
  CHECK(std::ranges::count(refuted.failed, ~faulty) == 1);
  CHECK(std::ranges::count(refuted.failed, asked) == 1);
  CHECK(solve({faulty, asked}).answer == verdict::satisfiable);
  CHECK(solve({~one[3]}).answer == verdict::satisfiable);
}

TEST_CASE("a limit at any moment leaves no answer or the right one") {
  random_source random(10);
  const cnf formula = multiplier_miter(10, encoding::tied, random);
  int unknown = 0;
  for (ticks bound = 1;; bound += 100'000) {
    skeleton store({});
    const verdict answer = solve_checked(formula, store, circuit_first({}, 1), bound).result.answer;
    if (answer == verdict::unsatisfiable) break;
    REQUIRE(answer == verdict::unknown);
    ++unknown;
  }
  CHECK(unknown > 3);
}

TEST_CASE("a formula that is no circuit gives the engine under 3% of the work") {
  const specimen member =
      GENERATE(values<specimen>({{"random-3sat", {170, 760}}, {"tseitin", {26}}, {"php", {7}}}));
  solve_options options;
  options.only_deduce = true;
  skeleton store({});
  const solve_counters counted = solve_checked(member.make(), store, options).counters;
  CAPTURE(member.family, counted.deducing_work);
  CHECK(counted.circuit_work > 0);
  CHECK(100 * counted.circuit_work < 3 * counted.deducing_work);
}

}  // namespace
}  // namespace bj::testing
