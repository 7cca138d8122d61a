#include <catch2/catch.hpp>

#include "tests/circuit/circuit_formulas.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

solve_options only_exhausting() {
  solve_options options = circuit_first();
  options.circuit.exhaust = options.want_core = options.training.train_smallest = true;
  options.circuit.congruence = options.circuit.cuts = options.circuit.sweep = false;
  return options;
}

TEST_CASE("trying all inputs of random miters gives the oracle's answer, and a checked lemma") {
  random_source random(1);
  int exhausted = 0;
  for (int round = 0; round < circuit_rounds / 2; ++round) {
    CAPTURE(round);
    const cnf formula = random_circuit_miter(random, round % 2 == 0);
    skeleton store({});
    const solved made = solve_checked(formula, store, only_exhausting());
    REQUIRE(made.result.answer == oracle(formula));
    REQUIRE(made.counters.training.unchecked_lemmas == 0);
    if (made.result.answer != verdict::unsatisfiable) continue;
    REQUIRE(oracle(formula.subset(made.result.core)) == verdict::unsatisfiable);
    exhausted += made.counters.circuit.cases > 0 && made.counters.deducing.conflicts == 0 ? 1 : 0;
  }
  CHECK(exhausted > circuit_rounds / 12);
}

TEST_CASE(
    "a run that needs a proof takes no refutation from trying all inputs, even a stored one") {
  random_source random(2);
  circuit_writer made(10, encoding::primes, random);
  const wires one = inputs_from(0, 5);
  const wires other = inputs_from(5, 5);
  made.assert_different(made.multiply(one, other, false), made.multiply(other, one, true));
  const cnf formula = made.disguised();
  skeleton store({});
  solve_options options = only_exhausting();
  CHECK(refute(formula, store, options).deducing.conflicts == 0);
  options.want_proof = true;
  refute(formula, store, options);
  skeleton empty({});
  CHECK(refute(formula, empty, options).deducing.conflicts > 0);
}

}  // namespace
}  // namespace bj::testing
