// What a run stores for the next revision. None of it is trusted, so whatever it holds, a solve
// that finds it must give the right answer.

#include "library/circuit/memory/stored_circuit.h"
#include "library/formula/assertion.h"
#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"
#include "library/search/solve_instance.h"
#include "library/training/revisions/revision_index.h"
#include "skeleton/packing.h"
#include "tests/fuzz/example.h"
#include "tests/fuzz/targets.h"

namespace bj::fuzz {
namespace {

constexpr unsigned solving_cost = 10;

/// A gate in two copies, and that they are equal.
const lemma_ref& twin_gates() {
  static const lemma_ref made = [] {
    const quanton left(0, false);
    const quanton right(1, false);
    const quanton one(2, false);
    const quanton other(3, false);
    cnf gates;
    for (const quanton gate : {one, other}) {
      gates.add({gate, ~left, ~right});
      gates.add({~gate, left});
      gates.add({~gate, right});
    }
    cnf equal;
    equal.add({one, ~other});
    equal.add({~one, other});
    return lemma_maker::unchecked(gates, equal, 1);
  }();
  return made;
}

/// The true formula with its core, with a model, and with the state of a search.
std::vector<std::string> revision_samples() {
  const cnf& formula = the_example().formula.clauses;
  revision plain;
  plain.work = 1'000;
  plain.formula = encode(formula);
  std::vector<revision> samples(3, plain);
  samples[0].core = index_entry{lemma_of(formula)->name, identity(formula.num_vars())};
  samples[1].values.resize(formula.num_vars());
  samples[2].unfinished = {twin_gates()->name, {2}, formula, {{0, true}}, {{1, true}}, 1, true};
  std::vector<std::string> encoded;
  encoded.reserve(samples.size());
  for (const revision& each : samples) encoded.push_back(unpack(encode(each)).value());
  return encoded;
}

bool run_revision(std::string_view bytes) {
  const std::optional<revision> read = decode_revision(pack(std::string(bytes)));
  if (!read) return false;
  const cnf& near_miss = the_example().near_miss.clauses;
  skeleton store({});
  store.save(lemma_of(the_example().formula.clauses), nullptr);
  store.save(twin_gates(), nullptr);
  watchdog guard;
  revision_index(near_miss, store, guard).write(*read);
  solve_options options;
  options.training.train_smallest = true;
  solve_counters counters;
  BJ_REQUIRE(solve_instance(near_miss, options, store, guard, counters).answer ==
             verdict::satisfiable);
  return true;
}

std::vector<std::string> effort_samples() {
  skeleton store({});
  circuits::file_circuit(store, twin_gates(), {1'000'000, 1'000'000});
  return {store.recall(memo_kind::efforts, twin_gates()->name).value()};
}

bool run_efforts(std::string_view bytes) {
  skeleton store({});
  store.save(twin_gates(), nullptr);
  store.remember(memo_kind::efforts, twin_gates()->name, std::string(bytes), 1);
  watchdog guard;
  const auto read = circuits::read_circuit(store, twin_gates()->name, 1'000, guard);
  if (read) BJ_REQUIRE(read->facts.size() == 1 && read->facts[0].claim.var == 3);
  return read.has_value();
}

}  // namespace

std::vector<target> revision_targets() {
  return {{"stored-revision", revision_samples, run_revision, solving_cost},
          {"stored-efforts", effort_samples, run_efforts}};
}

}  // namespace bj::fuzz
