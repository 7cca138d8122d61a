#include <catch2/catch.hpp>

#include "tests/circuit/circuit_formulas.h"
#include "tests/support/scratch_folder.h"
#include "tests/training/edits.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

/// Only what sweeping has stored can serve, and all of that is stored.
solve_options remembering(std::uint64_t conflicts = 10) {
  solve_options options;
  options.training.train_smallest = options.want_core = true;
  return circuit_first(options, conflicts);
}

/// A design around the claim that multiplying commutes, in which the two sides share no inner wire.
struct design {
  int blocks = 1;
  bool gated_input = false;
  bool masked_output = false;
  /// Of one side, a row that is added in another way.
  std::size_t odd_row = 0;
  /// One factor of one side is wrong if all inputs of the block are true.
  bool bug = false;

  cnf make(encoding style, random_source& random) const {
    constexpr variable bits = 6;
    circuit_writer made(0, style, random);
    std::array<wires, 2> sides;
    for (int block = 0; block < blocks; ++block) {
      std::array<wires, 2> factors;
      for (variable bit = 0; bit < 2 * bits; ++bit) {
        const quanton input = made.fresh();
        factors[bit / bits].push_back(
            gated_input && bit < bits ? made.select(made.fresh(), input, made.fresh()) : input);
      }
      wires one = made.multiply(factors[0], factors[1], false, odd_row);
      if (bug) {
        wires all = factors[0];
        all.insert(all.end(), factors[1].begin(), factors[1].end());
        factors[1][bits - 1] = made.differ(factors[1][bits - 1], made.all(all));
      }
      wires other = made.multiply(factors[1], factors[0], true);
      for (variable bit = 0; bit < bits; ++bit) {
        const quanton mask = made.fresh();
        sides[0].push_back(masked_output ? made.both(mask, one[bit]) : one[bit]);
        sides[1].push_back(masked_output ? made.both(mask, other[bit]) : other[bit]);
      }
    }
    made.assert_different(sides[0], sides[1]);
    return made.disguised();
  }
};

solve_counters sweep_against_oracle(const cnf& formula, skeleton& store,
                                    const solve_options& options) {
  const solved made = solve_checked(formula, store, options);
  REQUIRE(made.result.answer == oracle(formula));
  if (made.result.answer == verdict::unsatisfiable) {
    REQUIRE(oracle(formula.subset(made.result.core)) == verdict::unsatisfiable);
  }
  CHECK(made.counters.training.unchecked_lemmas == 0);
  return made.counters;
}

TEST_CASE("a block is proved once, whatever logic comes before it, after it or beside it") {
  const encoding style = GENERATE(encoding::primes, encoding::tied);
  random_source random(1);
  skeleton store({});
  const solve_counters cold =
      sweep_against_oracle(design().make(style, random), store, remembering());
  REQUIRE(cold.circuit.pieces > 0);
  solve_options reading = remembering();
  reading.training.write = false;
  for (const design& edited :
       {design{.gated_input = true}, design{.masked_output = true}, design{.blocks = 3}}) {
    CAPTURE(style, edited.blocks, edited.gated_input);
    const solve_counters warm = sweep_against_oracle(edited.make(style, random), store, reading);
    CHECK(warm.circuit.finds >= static_cast<std::uint64_t>(edited.blocks));
    CHECK(warm.circuit.pieces == 0);
  }
  CHECK(oracle(design{.bug = true}.make(style, random)) == verdict::satisfiable);
  sweep_against_oracle(design{.bug = true}.make(style, random), store, reading);

  reading.want_proof = true;
  CHECK(
      sweep_against_oracle(design{.blocks = 2}.make(style, random), store, reading).circuit.finds ==
      0);
}

TEST_CASE("what sweeping has proved is on disk before the run ends, checked") {
  random_source random(6);
  const cnf formula = design().make(encoding::primes, random);
  const scratch_folder root;
  solve_options options = remembering();
  options.circuit.checkpoint_work = 1;
  options.threads.asked = GENERATE(1, 2);
  options.solo_work = 0;
  skeleton_options on_disk;
  on_disk.root = root.path();
  skeleton running(on_disk);
  watchdog guard;
  solve_counters counters;
  // It never concludes, which is when a run stores all else.
  instance_solve killed(formula, options, running, guard, counters);
  REQUIRE(killed.workers().run() == verdict::unsatisfiable);
  CHECK(counters.training.unchecked_lemmas == 0);

  skeleton later(on_disk);
  if (options.threads.asked == 1) {
    CHECK(sweep_against_oracle(formula, later, remembering()).circuit.recalled > 0);
  }
}

TEST_CASE("a block whose adder is written in another way is swept against the stored one") {
  random_source random(2);
  skeleton store({});
  sweep_against_oracle(design().make(encoding::primes, random), store, remembering());
  const solve_counters warm = sweep_against_oracle(
      design{.odd_row = 4}.make(encoding::primes, random), store, remembering());
  CHECK(warm.circuit.finds == 2);
  CHECK(warm.circuit.pieces == 0);
}

TEST_CASE("copies of a block in one formula share the proofs of their pieces") {
  random_source random(4);
  skeleton store({});
  const solve_counters counted = sweep_against_oracle(
      design{.blocks = 3}.make(encoding::primes, random), store, remembering());
  CHECK(counted.circuit.copies >= counted.circuit.pieces / 3);
  CHECK(counted.circuit.copies > 0);
}

TEST_CASE("the goals that the brain refutes serve a check with more of them") {
  random_source random(5);
  skeleton store({});
  solve_options options = remembering();
  options.circuit.sweep = false;
  const solve_counters cold =
      sweep_against_oracle(design().make(encoding::primes, random), store, options);
  REQUIRE(cold.deducing.conflicts > 100);
  const solve_counters warm =
      sweep_against_oracle(design{.blocks = 2}.make(encoding::primes, random), store, options);
  CHECK(warm.circuit.finds == 2);
  CHECK(warm.deducing.conflicts == 0);
  sweep_against_oracle(design{.bug = true}.make(encoding::primes, random), store, options);
}

TEST_CASE("series of random miters, with bugs in any gate, get the oracle's answers") {
  random_source random(3);
  std::uint64_t recalled = 0;
  skeleton store({});
  for (int round = 0; round < circuit_rounds / 4; ++round) {
    CAPTURE(round);
    cnf formula = random_circuit_miter(random, round % 4 == 0);
    for (int edit = 0; edit < 4; ++edit) {
      solve_options options = remembering(random.below(2));
      options.circuit.sweep = round % 3 != 0;
      options.threads.asked = round % 8 == 0 ? 2 : 1;
      options.solo_work = 0;
      recalled +=
          sweep_against_oracle(in_round(edit, formula, random), store, options).circuit.recalled;
      formula = edit == 0 ? rewired(formula, random) : with_bug(formula, random);
    }
  }
  CHECK(recalled > circuit_rounds / 2);
}

}  // namespace
}  // namespace bj::testing
