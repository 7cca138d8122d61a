#include "library/kernel/lemma_maker.h"

#include <catch2/catch.hpp>

#include "library/formula/assertion.h"
#include "library/stabilizer/stabilizer.h"
#include "library/training/pigeonhole_proof.h"
#include "library/training/tree/node_lemma.h"
#include "tests/support/oracle.h"
#include "tests/support/symmetric_formulas.h"

namespace bj::testing {
namespace {

lemma_ref by_cases(const cnf& clauses, const case_split& cases) {
  watchdog guard;
  return lemma_maker::by_cases({{}, clauses, {}}, cases, guard);
}

/// Pigeonhole, refuted as the training search does it: one seat by the smaller lemma, and all the
/// others by symmetry.
node_refutation refute_pigeonhole(const cnf& formula, std::uint32_t holes,
                                  const lemma_ref& smaller) {
  watchdog guard;
  use_check checker(formula, guard);
  const quanton choice = seat(holes, holes, 0);
  const proposal use{smaller, implicit_pigeonhole_derivation(holes, {}).maps.front()};
  const refuted_orbit branches =
      close_orbit({use, checker.check(use, {&choice, 1}).value()},
                  stabilizer(formula, guard).orbit_of(choice), formula.num_vars(), checker);
  std::vector<quanton> units;
  for (const quanton member : branches.choices.members()) units.push_back(~member);
  return join_branches(formula, &branches, {{}, checker.check_conflict(units).value()}, checker,
                       guard);
}

TEST_CASE("a clause that is dropped in the making of a lemma has the kernel refuse it") {
  // The smaller one is checked branch by branch, and the larger by its symmetries alone.
  const std::uint32_t holes = GENERATE(3, 12);
  const cnf formula = tidy(pigeonhole_formula(holes));
  const node_refutation sound =
      refute_pigeonhole(formula, holes, lemma_maker::pigeonhole(holes - 1));
  REQUIRE(sound.reason.value().branches.value().closed == (holes == 12));
  REQUIRE(sound.core.size() == formula.size());

  skeleton store({});
  training_counters counters;
  const training_options options;
  watchdog guard;
  lemma_store lemmas(store, options, counters, guard, false);
  const auto save = [&](node_refutation refuted) {
    canon_cnf form{formula, sha256("form"), {}};
    return save_tauto(form, std::move(refuted), 1, lemmas);
  };
  // Pigeonhole without any one of its clauses has a model.
  for (clause_index dropped = 0; dropped < formula.size(); ++dropped) {
    node_refutation faulty = sound;
    faulty.core.erase(faulty.core.begin() + dropped);
    if (dropped % 2 == 1) {
      // The fault may be in the reason too.
      case_split::symmetric_cases& cases = faulty.reason.value().branches.value();
      if (cases.closed) cases.base = formula.subset(faulty.core);
    }
    REQUIRE(save(faulty) == nullptr);
  }
  CHECK(counters.refused_lemmas == formula.size());
  CHECK(counters.saved == 0);
  CHECK(save(sound)->checked());
  CHECK(counters.saved == 1);
}

TEST_CASE("no case split, however it is garbled, makes a lemma of a satisfiable formula") {
  random_source random(1);
  const cnf formula = tidy(pigeonhole_formula(3));
  const case_split sound = refute_pigeonhole(formula, 3, lemma_maker::pigeonhole(2)).reason.value();
  const auto any_literal = [&] {
    return quanton::from_code(random.below(formula.num_codes() + 2));
  };
  const auto one_of = [&](auto& items) -> auto& { return items[random.below(items.size())]; };
  int accepted = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::vector<clause_index> kept;
    const clause_index dropped = random.below(std::uint64_t{2} * formula.size());
    for (clause_index index = 0; index < formula.size(); ++index) {
      if (index != dropped) kept.push_back(index);
    }
    const cnf claim = formula.subset(kept);
    case_split cases = sound;
    case_split::symmetric_cases& branches = cases.branches.value();
    if (random.coin()) branches.base = random.coin() ? claim : formula;
    branches.closed = random.coin();
    if (random.below(4) == 0) one_of(cases.units) = any_literal();
    if (random.below(4) == 0) branches.choice = any_literal();
    if (random.below(4) == 0) one_of(one_of(branches.symmetries)) = any_literal();
    if (random.below(4) == 0) one_of(branches.ways).push_back(random.below(8));
    if (random.below(4) == 0) one_of(branches.first.map) = any_literal();
    if (random.below(16) == 0) branches.ways.pop_back();
    if (random.below(16) == 0) cases.branches.reset();
    if (!by_cases(claim, cases)) continue;
    REQUIRE(claim.size() == formula.size());
    ++accepted;
  }
  CHECK(accepted > 500);
}

TEST_CASE("a lemma that rests on an unchecked one bears its mark") {
  const cnf formula = tidy(pigeonhole_formula(3));
  const lemma_ref trusted =
      lemma_maker::unchecked({sha256("two"), pigeonhole_formula(2), {}}, "0.0.7");
  const node_refutation refuted = refute_pigeonhole(formula, 3, trusted);
  CHECK(by_cases(formula, refuted.reason.value())->unchecked_by == "0.0.7");
  CHECK(by_cases(trusted->clauses, {.last = {trusted, identity(6)}})->unchecked_by == "0.0.7");
  watchdog guard;
  const auto find = [&](const digest&) { return lemma_ref(trusted); };
  CHECK(lemma_maker::by_derivation({{}, formula, {}}, refuted.steps.value(), find, guard)
            ->unchecked_by == "0.0.7");
  CHECK(lemma_maker::unchecked({})->unchecked_by == BJ_VERSION);
}

TEST_CASE("the replay takes exact hints and nothing else") {
  const cnf formula = formula_of({{1, 2}, {1, -2}, {-1, 3}, {4, 5}, {-1, -3}});
  const cnf unit = formula_of({{1}});
  using ids = std::vector<clause_id>;
  watchdog guard;
  replay checker(formula, guard);
  for (const ids& wrong : {ids{}, ids{given_id(0)}, ids{given_id(0), given_id(2)},
                           ids{given_id(3), given_id(0), given_id(1)}, ids{0}, ids{given_id(5)}}) {
    replay fresh(formula, guard);
    CHECK_THROWS_AS(fresh.derive(0, unit[0], wrong), assertion_failure);
  }
  checker.derive(0, unit[0], ids{given_id(0), given_id(1)});
  CHECK_THROWS_AS(lemma_maker::by_replay(checker, guard), assertion_failure);
  checker.derive(1, {}, ids{0, given_id(2), given_id(4)});
  CHECK(checker.core() == std::vector<clause_index>{0, 1, 2, 4});
  CHECK(lemma_maker::by_replay(checker, guard)->clauses == formula.subset(checker.core()));
}

}  // namespace
}  // namespace bj::testing
