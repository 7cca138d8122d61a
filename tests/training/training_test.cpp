#include <gmpxx.h>

#include <gmpxx.h>

#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"
#include "library/search/answer_keeper.h"
#include "library/search/lasting_search.h"
#include "library/stabilizer/stabilizer.h"
#include "library/training/blocks/decoding.h"
#include "library/training/pigeonhole_proof.h"
#include "library/training/training_search.h"
#include "library/training/tree/branch_search.h"
#include "tests/support/rounds.h"
#include "tests/support/scratch_folder.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

cnf php(long holes, std::uint64_t seed = 1) { return specimen{"php", {holes}}.make(seed); }

std::vector<specimen> structured_specimens() {
  return {{"functional-php", {12}}, {"onto-php", {11}},           {"binary-php", {3}},
          {"tseitin", {50}},        {"grid-tseitin", {8, 8}},     {"counting", {17, 2}},
          {"counting", {10, 3}},    {"clique-colour", {10, 6}},   {"ramsey", {3, 4, 9}},
          {"chessboard", {14}},     {"ladder-pigeons", {15, 14}}, {"guarded-php", {11, 3}}};
}

/// One training search on a whole formula, with no other engine beside it.
struct lone_search {
  lone_search(cnf given, branching_rule rule)
      : formula(std::move(given)), search(context, {whole()}, rule) {}

  goal whole() {
    canon_cnf form = stabilizer(tidy(formula), guard).quick_form();
    return {{std::move(form.clauses), std::move(form.to_source)}};
  }

  cnf formula;
  skeleton store{skeleton_options{}};
  watchdog guard;
  solve_options options;
  training_counters counters;
  lemma_store lemmas{store, options.training, counters, guard, true};
  training_context context{formula, options.training, options.deducing, lemmas,
                           guard,   counters,         nullptr};
  branch_search search;
};

/// Each variable becomes a function of `width` new ones, whose truth table `table_of` gives.
cnf substituted(const cnf& formula, variable width,
                const std::function<std::uint32_t()>& table_of) {
  std::vector<std::uint32_t> tables(formula.num_vars());
  std::ranges::generate(tables, table_of);
  cnf result(width * formula.num_vars());
  for (const clause_view clause : formula) {
    std::vector<std::vector<quanton>> spellings(1);
    for (const quanton literal : clause) {
      std::vector<std::vector<quanton>> longer;
      for (std::uint32_t pattern = 0; pattern < 1U << width; ++pattern) {
        if (((tables[literal.var()] >> pattern & 1) != 0) != literal.negative()) continue;
        for (std::vector<quanton> spelling : spellings) {
          for (variable bit = 0; bit < width; ++bit) {
            spelling.emplace_back(width * literal.var() + bit, (pattern >> bit & 1) != 0);
          }
          longer.push_back(std::move(spelling));
        }
      }
      spellings = std::move(longer);
    }
    for (const std::vector<quanton>& spelling : spellings) result.add(spelling);
  }
  return result;
}

/// Pigeons rest in places of their own, and each place that is in use sends its pigeon on to a
/// hole. There is one hole too few.
cnf relativised_php(variable pigeons, variable places) {
  const auto used = [](variable place) { return quanton(place, false); };
  const auto rests = [&](variable pigeon, variable place) {
    return quanton((1 + pigeon) * places + place, false);
  };
  const auto sends = [&](variable place, variable hole) { return rests(pigeons + hole, place); };
  cnf formula;
  for (variable pigeon = 0; pigeon < pigeons; ++pigeon) {
    for (variable place = 0; place < places; ++place) formula.push(rests(pigeon, place));
    formula.close();
  }
  for (variable place = 0; place < places; ++place) {
    for (variable hole = 0; hole + 1 < pigeons; ++hole) formula.push(sends(place, hole));
    formula.add({~used(place)});
    for (variable pigeon = 0; pigeon < pigeons; ++pigeon) {
      formula.add({~rests(pigeon, place), used(place)});
      for (variable other = 0; other < pigeon; ++other) {
        formula.add({~rests(pigeon, place), ~rests(other, place)});
      }
    }
    for (variable other = 0; other < place; ++other) {
      for (variable hole = 0; hole + 1 < pigeons; ++hole) {
        formula.add({~used(place), ~used(other), ~sends(place, hole), ~sends(other, hole)});
      }
    }
  }
  return formula;
}

}  // namespace

TEST_CASE("pigeonhole takes linear laps untrained, few after a smaller one, and one when trained") {
  const long holes = GENERATE(5, 9, 20);
  solve_options options;
  options.training.crowded_finder = GENERATE(true, false);
  const scratch_folder root;
  skeleton_options on_disk;
  on_disk.root = root.path();
  std::vector<std::uint64_t> untrained;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    skeleton empty({});
    untrained.push_back(refute(php(holes, seed), empty, options).laps());
  }
  CHECK(untrained[0] <= 5 * static_cast<std::uint64_t>(holes));
  CHECK(untrained == std::vector(3, untrained[0]));
  const auto laps_on_disk = [&](const cnf& formula) {
    skeleton store(on_disk);
    return refute(formula, store, options).laps();
  };
  laps_on_disk(php(holes - 1, 4));
  CHECK(laps_on_disk(php(holes, 5)) <= 2);
  CHECK(laps_on_disk(php(holes, 6)) == 1);
}

TEST_CASE("the tree that a use of pigeonhole skips has about n! leaves, past 64 bits too") {
  skeleton store({});
  refute(php(22), store);
  const mpz_class leaves(refute(php(22, 2), store).training.skipped_tree);
  const mpz_class seatings = mpz_class::factorial(22);
  CHECK(2 * leaves >= seatings);
  CHECK(leaves <= 2 * seatings);
}

TEST_CASE("structured formulas are refuted with a proof, and in one lap under a new disguise") {
  random_source random(1);
  for (const specimen& each : structured_specimens()) {
    CAPTURE(each.family);
    skeleton store({});
    const cnf formula = each.make();
    refute(formula, store, with_evidence());
    const solve_counters again =
        refute(generate::disguise(formula, random), store, with_evidence());
    CHECK(again.laps() == 1);
    CHECK(again.training.finds == 1);
  }
}

TEST_CASE("deciding whole rows proves that R(4, 4) is at most 18") {
  lone_search lone(specimen{"ramsey", {4, 4, 18}}.make(), branching_rule::whole_row);
  branch_search::state now = branch_search::state::running;
  while (now == branch_search::state::running && lone.guard.spent() < 500'000'000) {
    now = lone.search.step();
  }
  REQUIRE(now == branch_search::state::refuted);
  const proof_graph proof =
      lone.lemmas.assemble(single_use(lone.search.result().use, lone.formula.num_vars()));
  CHECK(fault_in_proof(lone.formula, proof, lone.guard).value_or("none") == "none");
}

TEST_CASE("a symmetric choice pays for its node only if that was cheap") {
  const auto [vertices, pays] = GENERATE(std::pair(50L, true), std::pair(4000L, false));
  lone_search lone(specimen{"tseitin", {vertices}}.make(), branching_rule::longest_propagation);
  const ticks before = lone.guard.spent();
  lone.search.step();
  REQUIRE(lone.search.fruitful());
  CHECK((lone.context.earned > lone.guard.spent() - before) == pays);
}

TEST_CASE("pigeonhole spelled in XORs or in binary takes no more nodes than it has holes") {
  random_source random(6);
  const auto [formula, holes] =
      GENERATE(std::pair(substituted(php(7), 2, [] { return 0b0110U; }), 7U),
               std::pair(substituted(php(4), 3, [] { return 0b10010110U; }), 4U),
               std::pair(specimen{"binary-php", {4}}.make(), 16U));
  skeleton store({});
  CHECK(refute(generate::disguise(formula, random), store).training.nodes <= holes);
  // The lemmas on the way were not stored, so the proof has to derive them again.
  CHECK(refute(generate::disguise(formula, random), store, with_evidence()).training.finds >= 1);
}

TEST_CASE("a formula over blocks of any function is decoded to one with the same answer") {
  random_source random(7);
  std::array<int, 3> answers{};
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const variable width = 2 + random.below(2);
    const cnf plain = tidy(round % 3 == 0   ? near_miss(php(3), random)
                           : round % 3 == 1 ? php(3)
                                            : random_formula(random, 5, 12, 1, 3));
    const auto any_function = [&] { return 1 + random.below((1U << (1U << width)) - 2); };
    const cnf formula = tidy(generate::disguise(substituted(plain, width, any_function), random));
    skeleton store({});
    const verdict answer = solve_checked(formula, store, with_evidence()).result.answer;
    REQUIRE(answer == oracle(plain));
    watchdog guard;
    if (const std::optional<decoded_formula> smaller = decoded(formula, guard)) {
      REQUIRE(oracle(smaller->clauses) == answer);
      ++answers[static_cast<std::size_t>(answer)];
    }
  }
  CHECK(answers[1] > 10);
  CHECK(answers[2] > 10);
}

TEST_CASE("where few places are to spare, closing them takes the place of seating the pigeons") {
  constexpr variable pigeons = 16;
  const variable spare = GENERATE(0U, 2U);
  random_source random(8);
  skeleton store({});
  const cnf formula = generate::disguise(relativised_php(pigeons, pigeons + spare), random);
  // The pigeonhole lemma takes one node for each pigeon, and seating them would take as many again.
  CHECK(refute(formula, store, with_evidence()).training.nodes <= pigeons + 4 * spare);
}

TEST_CASE("the brain gets a refuted choice and its images, though training finds no answer") {
  // Each switch turns on a pigeonhole that the brain could not refute. With all of them off, what
  // is left has no symmetry for training to go on with.
  constexpr variable switches = 3;
  const cnf crowded = php(11);
  const cnf rest = specimen{"random-3sat", {200, 900}}.make();
  cnf formula(rest.num_vars() + switches * (1 + crowded.num_vars()));
  std::vector<quanton> any_switch;
  for (variable copy = 0; copy < switches; ++copy) {
    const variable first = rest.num_vars() + copy * (1 + crowded.num_vars());
    any_switch.emplace_back(first, false);
    for (const clause_view clause : crowded) {
      for (const quanton each : clause) formula.push({first + 1 + each.var(), each.negative()});
      if (clause.size() == 2) formula.push(~any_switch.back());
      formula.close();
    }
  }
  formula.push(quanton(0, false));
  formula.add(any_switch);
  for (const clause_view clause : rest) formula.add(clause);

  skeleton store({});
  watchdog guard;
  const solve_options options;
  training_counters counters;
  lemma_store lemmas(store, options.training, counters, guard, false);
  training_context context(formula, options.training, options.deducing, lemmas, guard, counters,
                           nullptr);
  training_search search(context);
  std::vector<quanton> ruled_out;
  while (ruled_out.size() < switches && search.bid() && guard.spent() < 100'000'000) {
    const engine::report found = search.run(0);
    REQUIRE(found.answer() == verdict::unknown);
    for (const engine::derived_clause& unit : found.derived) {
      REQUIRE(unit.literals.size() == 1);
      ruled_out.push_back(~unit.literals[0]);
      CHECK(use_check(formula, guard).check(unit.reason, {&ruled_out.back(), 1}).has_value());
    }
    // In place of the brain's turn.
    guard.poll(1'000'000);
  }
  std::ranges::sort(ruled_out);
  CHECK((ruled_out == any_switch));
}

TEST_CASE("a proof is whole also when the skeleton was filled with proofs off") {
  random_source random(2);
  for (const specimen& each :
       {specimen{"miter", {5}}, {"php", {9}}, {"chessboard", {14}}, {"tseitin", {20}}}) {
    CAPTURE(each.family);
    skeleton store({});
    refute(each.make(), store);
    CHECK(refute(generate::disguise(each.make(), random), store, with_evidence()).laps() == 1);
  }
}

TEST_CASE("answers agree with CaDiCaL and brute force over one skeleton that keeps growing") {
  random_source random(3);
  skeleton store({});
  solve_options options = with_evidence();
  options.training.verify_lemmas = options.training.train_smallest = true;
  std::uint64_t finds = 0;
  std::uint64_t symmetric_branches = 0;
  std::array<int, 3> answers{};
  const auto check = [&](const cnf& formula) {
    options.want_proof = random.coin();
    const solved made = solve_checked(generate::disguise(formula, random), store, options);
    REQUIRE(made.result.answer == oracle(formula));
    REQUIRE(made.counters.training.rejected_uses == 0);
    if (formula.num_vars() <= 10) {
      REQUIRE((made.result.answer == verdict::satisfiable) == (count_by_brute_force(formula) > 0));
    }
    finds += made.counters.training.finds;
    symmetric_branches += made.counters.training.symmetric_branches;
    ++answers[static_cast<std::size_t>(made.result.answer)];
  };
  for (int round = 0; round < scaled(200); ++round) {
    CAPTURE(round);
    const cnf formula =
        round % 4 == 0 ? random_formula(random, 9, random.below(50), round % 40 == 0 ? 0 : 1, 4)
                       : random_symmetric_formula(random);
    check(formula);
    check(formula);
    if (!formula.empty()) check(near_miss(formula, random));
    check(with_noise(formula, 4, random));
  }
  CHECK(finds > scaled(50));
  CHECK(symmetric_branches >= scaled(11));
  CHECK(answers[1] > scaled(150));
  CHECK(answers[2] > scaled(150));
}

TEST_CASE("near misses of trained formulas get CaDiCaL's answer") {
  random_source random(4);
  skeleton store({});
  int satisfiable = 0;
  for (const specimen& each : {specimen{"php", {5}},
                               {"onto-php", {4}},
                               {"binary-php", {2}},
                               {"tseitin", {10}},
                               {"counting", {7, 2}},
                               {"clique-colour", {5, 4}},
                               {"ramsey", {3, 3, 6}},
                               {"chessboard", {6}},
                               {"commander-pigeons", {6, 5}},
                               {"guarded-php", {4, 2}},
                               {"miter", {3}}}) {
    CAPTURE(each.family);
    const cnf formula = each.make();
    refute(formula, store);
    for (int round = 0; round < 15; ++round) {
      const cnf changed = generate::disguise(near_miss(formula, random), random);
      const verdict answer = solve_checked(changed, store, with_evidence()).result.answer;
      REQUIRE(answer == oracle(changed));
      satisfiable += answer == verdict::satisfiable ? 1 : 0;
    }
  }
  CHECK(satisfiable > 70);
}

TEST_CASE("a wrong index entry costs no answer") {
  watchdog guard;
  const cnf formula = specimen{"pigeons", {6, 6}}.make();
  const canon_cnf form = stabilizer(formula, guard).quick_form();
  const cnf pigeons = pigeonhole_formula(5);
  const lemma_ref crowded = lemma_maker::unchecked({sha256(encode(pigeons)), pigeons, {}});
  skeleton store({});
  store.save(crowded, nullptr);
  store.index(index_kind::equal, form.name, {crowded->name, identity(30)});
  const solved made = solve_checked(formula, store);
  CHECK(made.result.answer == verdict::satisfiable);
  CHECK(made.counters.training.rejected_uses > 0);
}

TEST_CASE("a model is remembered under any renaming, and a wrong one is not believed") {
  random_source random(5);
  skeleton store({});
  solve_options options;
  options.training.train_smallest = true;
  const cnf formula = specimen{"random-3sat", {150, 600}}.make();
  REQUIRE(solve_checked(formula, store, options).result.answer == verdict::satisfiable);
  const solved again = solve_checked(generate::disguise(formula, random), store, options);
  CHECK(again.counters.training.remembered_models == 1);
  CHECK(again.counters.laps() == 0);

  watchdog guard;
  const cnf clean = tidy(formula);
  const digest key = stabilizer(clean, guard).quick_form().name;
  const std::size_t length = store.recall(memo_kind::model, key).value().size();
  store.remember(memo_kind::model, key, std::string(length, '\0'), 1);
  const solved misled = solve_checked(formula, store, options);
  CHECK(misled.result.answer == verdict::satisfiable);
  CHECK(misled.counters.training.remembered_models == 0);
}

TEST_CASE("a stop at any moment gives unknown or the answer, and keeps the lemmas so far") {
  const cnf formula = specimen{"binary-php", {3}}.make();
  skeleton untouched({});
  const solve_counters whole = refute(formula, untouched);
  bool kept = false;
  for (ticks bound = 1; bound < whole.training_work; bound += 100'000) {
    skeleton store({});
    const solved cut = solve_checked(formula, store, with_evidence(), bound);
    REQUIRE(cut.result.answer != verdict::satisfiable);
    const solve_counters rest = refute(formula, store, with_evidence());
    kept = kept ||
           (cut.result.answer == verdict::unknown && rest.training.saved < whole.training.saved);
  }
  CHECK(kept);
}

TEST_CASE("never finding and never writing do what they say") {
  skeleton store({});
  solve_options options;
  options.training.write = false;
  CHECK(refute(php(8), store, options).training.saved == 0);
  CHECK(refute(php(8), store).training.finds == 0);
  options.training.find = false;
  CHECK(refute(php(8), store, options).training.finds == 0);
}

TEST_CASE("what training proves under assumptions names them, and lasts into the next call") {
  const cnf crowded = php(13);
  const quanton needed(crowded.num_vars(), false);
  const quanton idle(crowded.num_vars() + 1, false);
  cnf formula(crowded.num_vars() + 2);
  for (const clause_view clause : crowded) {
    if (clause.size() > 2) formula.push(~needed);
    formula.add(clause);
  }
  watchdog guard;
  lasting_search lasting(formula, guard);
  skeleton store({});
  solve_counters counters;
  const solve_result refuted = lasting.solve(std::vector{idle, needed}, {{}, store, counters});
  CHECK(refuted.answer == verdict::unsatisfiable);
  CHECK((refuted.failed == std::vector{needed}));
  CHECK(counters.training.saved > 0);
  CHECK(counters.deducing.imported == 1);

  const solve_counters before = counters;
  const solve_result again = lasting.solve(std::vector{~idle, needed}, {{}, store, counters});
  CHECK(again.answer == verdict::unsatisfiable);
  CHECK((again.failed == std::vector{needed}));
  CHECK(counters.laps() == before.laps());
  CHECK(counters.training_work == before.training_work);
  CHECK(lasting.solve(std::vector{idle}, {{}, store, counters}).answer == verdict::satisfiable);
}

TEST_CASE("an incremental formula that training has refuted stays refuted") {
  const cnf formula = php(13);
  watchdog guard;
  lasting_search lasting(formula, guard);
  skeleton store({});
  solve_counters counters;
  REQUIRE(lasting.solve({}, {{}, store, counters}).answer == verdict::unsatisfiable);
  const std::uint64_t laps = counters.laps();
  CHECK(lasting.try_alone({}, {{}, store, counters}).answer == verdict::unsatisfiable);
  CHECK(counters.laps() == laps);
}

TEST_CASE("a lemma's work does not wrap around when those that it uses have a great deal") {
  // As if many levels had doubled it, each by two cases that meet in one lemma.
  skeleton trained({});
  const proof_graph proof = solve_checked(php(8), trained, with_evidence()).result.proof.value();
  const lemma& smaller = *proof.lemmas.back().proved;
  lemma_statement dear = smaller;
  dear.work = ~ticks{0};
  skeleton store({});
  store.save(lemma_maker::unchecked(dear), nullptr);
  store.index(index_kind::equal, dear.name, {dear.name, {}});
  REQUIRE(refute(php(10), store).training.finds == 1);
  watchdog guard;
  const cnf whole = tidy(php(10));
  const lemma_ref larger =
      store.find(store.look_up(index_kind::equal, stabilizer(whole, guard).quick_form().name, 1)
                     .at(0)
                     .lemma_name);
  CHECK(larger->work == most_lemma_work);
}

}  // namespace bj::testing
