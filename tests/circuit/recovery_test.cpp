#include "library/circuit/recovery/recovery.h"

#include <catch2/catch.hpp>

#include "library/circuit/recovery/survey.h"
#include "library/circuit/simulation/simulator.h"
#include "library/circuit/working_circuit.h"
#include "library/kernel/model_check.h"
#include "tests/circuit/circuit_formulas.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

using circuits::netlist;

/// A formula as the engine reads it, with the gates that nothing needs.
circuits::recovered_circuit recovered(const cnf& formula, watchdog& guard) {
  proof_log log({});
  circuits::merges none(formula.num_vars(), log, guard);
  logged_clauses tidy;
  for (clause_index at = 0; at < formula.size(); ++at)
    none.rewrite(formula[at], given_id(at), tidy);
  return circuits::recover(tidy, guard);
}

circuits::recovered_circuit recovered(const cnf& formula) {
  watchdog guard;
  return recovered(formula, guard);
}

TEST_CASE("a gate of any function and cover is recovered, also beside its readers") {
  random_source random(1);
  for (int round = 0; round < circuit_rounds / 7; ++round) {
    CAPTURE(round);
    const variable inputs = 2 + round % 7;
    circuit_writer made(inputs, round % 2 == 0 ? encoding::primes : encoding::rows, random);
    function_table values = random_table(random, inputs);
    values.back() = !values.front();
    const quanton out = made.table(identity(inputs), values);
    const quanton selected = made.select(out, made.fresh(), quanton(0, false));
    made.clauses.add({made.both(~out, quanton(1, true)), selected});
    const netlist found = recovered(made.disguised()).circuit;
    CHECK(found.gates().size() == 3);
    CHECK(found.constraints.size() == 1);
  }
}

TEST_CASE("gates that could be read backwards are read so that all of them fit") {
  random_source random(GENERATE(1, 2, 3));
  constexpr variable width = 64;
  circuit_writer made(width + 6, encoding::primes, random);
  wires word = identity(width);
  for (variable stage = 0; stage < 6; ++stage) {
    const wires before = word;
    for (variable bit = 0; bit < width; ++bit) {
      word[bit] =
          made.select({width + stage, false}, before[(bit + (1 << stage)) % width], before[bit]);
    }
  }
  made.assert_different(made.add(word, identity(width), false),
                        made.add(identity(width), word, true));
  const netlist found = recovered(made.disguised()).circuit;
  CHECK(found.gates().size() == made.clauses.num_vars() - width - 6);
  CHECK(found.constraints.size() == 1);
}

TEST_CASE("a wide AND is a gate, and so is a wire with hundreds of readers") {
  random_source random(4);
  circuit_writer made(300, encoding::primes, random);
  const quanton hub = made.differ(made.all(inputs_from(0, 200)), made.all(inputs_from(100, 200)));
  wires tops;
  for (const quanton input : identity(299)) tops.push_back(made.select(hub, input, {299, false}));
  made.clauses.add(tops);
  const netlist found = recovered(made.disguised()).circuit;
  CHECK(found.gates().size() == 302);
  CHECK(found.constraints.size() == 1);
}

TEST_CASE("one-sided gates are recovered, and clauses on top stay constraints") {
  random_source random(5);
  const cnf plain = multiplier_miter(8, encoding::primes, random, true);
  const netlist found = recovered(plain).circuit;
  CHECK(found.constraints.size() == 1);
  CHECK(std::ranges::count(found.gates(), netlist::kind::one_sided,
                           [&](variable var) { return found.kind_of(var); }) == 8);

  cnf constrained = multiplier_miter(8, encoding::primes, random);
  const variable num_vars = constrained.num_vars();
  for (const clause_view clause : random_formula(random, num_vars, 200, 3, 6))
    constrained.add(clause);
  CHECK(recovered(constrained).circuit.gates().size() == num_vars - 16);
}

TEST_CASE("of any formula, each clause goes to one place, and simulation satisfies every gate") {
  random_source random(6);
  for (int round = 0; round < circuit_rounds; ++round) {
    CAPTURE(round);
    cnf formula = random_circuit_miter(random, true);
    if (round % 2 == 0) {
      // Definitions that go round in circles, and several of one variable.
      circuit_writer made(8, encoding::primes, random);
      for (int gate = 0; gate < 10; ++gate) {
        const quanton out = made.table(
            {{random.below(8), false}, {random.below(8), true}, {random.below(8), false}},
            random_table(random, 3));
        substitution map = identity(made.clauses.num_vars());
        map[out.var()] = quanton(random.below(8), false);
        if (gate == 0) formula = cnf(8);
        for (const clause_view clause : made.clauses)
          formula.add(compose({clause.begin(), clause.end()}, map));
        made.clauses = cnf(8);
      }
    }
    const auto [circuit, names] = recovered(formula);
    cnf again(formula.num_vars());
    cnf gates(circuit.num_vars());
    circuit.each_clause([&, &names = names](clause_view clause, clause_id) {
      again.add(compose({clause.begin(), clause.end()}, names));
    });
    CHECK(oracle(again) == oracle(formula));
    CHECK(again.size() <= formula.size());
    for (const variable var : circuit.gates()) {
      for (const variable input : circuit.inputs_of(var)) REQUIRE(input < var);
      circuit.each_clause_of(var, [&](clause_view clause, clause_id) { gates.add(clause); });
    }

    watchdog guard;
    circuits::simulator wide(circuit, true, guard);
    circuits::simulator portable(circuit, false, guard);
    for (const variable input : wide.inputs()) {
      for (std::uint64_t& word : wide[input].words) word = random.next();
      portable[input] = wide[input];
    }
    const std::optional<std::uint32_t> accepted = wide.run();
    CHECK(portable.run() == accepted);
    const std::uint32_t pattern = accepted.value_or(random.below(512));
    model values(circuit.num_vars());
    bool same = true;
    for (variable var = 0; var < circuit.num_vars(); ++var) {
      same &= wide[var].words == portable[var].words;
      values[var] = wide[var].at(pattern);
    }
    CHECK(same);
    CHECK(satisfies(values, gates));
    CHECK(satisfies(values, circuit.constraints.clauses) == accepted.has_value());
  }
}

TEST_CASE("recovery and simulation take work in proportion to the circuit") {
  const auto work_per_literal = [](variable bits) {
    random_source random(7);
    const cnf formula = multiplier_miter(bits, encoding::primes, random);
    watchdog guard;
    const netlist found = recovered(formula, guard).circuit;
    circuits::simulator(found, true, guard).run();
    CHECK(found.constraints.size() == 1);
    return static_cast<double>(guard.spent()) / static_cast<double>(formula.num_literals());
  };
  CHECK(work_per_literal(40) < 1.25 * work_per_literal(12));
}

TEST_CASE("wide gates over shared inputs, and a wide OR of one-sided gates, take linear work") {
  const bool one_sided = GENERATE(false, true);
  const auto work = [&](variable width) {
    random_source random(9);
    circuit_writer made(width + 1, encoding::primes, random);
    wires terms;
    for (const quanton input : identity(width)) terms.push_back(made.both(input, {width, false}));
    if (one_sided) {
      made.assert_different(terms, identity(width), true);
    } else {
      for (int gate = 0; gate < 50; ++gate) made.all(terms);
    }
    watchdog guard;
    CHECK(recovered(made.disguised(), guard).circuit.gates().size() ==
          (one_sided ? 2 * width : width + 50));
    return guard.spent();
  };
  CHECK(work(1000) < 5 * work(250));
}

TEST_CASE("the survey tells circuits from other formulas") {
  using circuits::likeness;
  random_source random(8);
  watchdog guard;
  for (const encoding style : {encoding::primes, encoding::rows, encoding::tied}) {
    CHECK(circuits::survey(multiplier_miter(8, style, random), guard) == likeness::circuit);
  }
  for (const specimen& other : {specimen{"php", {12}}, specimen{"random-3sat", {300, 1280}},
                                specimen{"tseitin", {60}}, specimen{"queens", {12, 11}}}) {
    CAPTURE(other.family);
    CHECK(circuits::survey(other.make(), guard) != likeness::circuit);
  }
}

}  // namespace
}  // namespace bj::testing
