#include <algorithm>

#include "library/training/finders/embedding_search.h"
#include "library/training/neuromap.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

bool holds_image(const cnf& target, const cnf& core, const substitution& map) {
  cnf both = target;
  for (const clause_view clause : core) both.add(compose({clause.begin(), clause.end()}, map));
  return tidy(both).size() == target.size();
}

solve_options only(bool training_options::*finder) {
  solve_options options = with_evidence();
  options.training.variant_finder = options.training.embedded_finder = false;
  options.training.crowded_finder = false;
  options.training.*finder = true;
  return options;
}

}  // namespace

TEST_CASE("the embedding search finds a core exactly when brute force does") {
  const std::vector<substitution> renamings = all_renamings(4);
  random_source random(1);
  std::array<int, 2> outcomes{};
  for (int round = 0; round < 300; ++round) {
    watchdog guard;
    const cnf core =
        compacted(tidy(random_formula(random, 4, 2 + random.below(5), 2, 3)), guard).clauses;
    const cnf target = tidy(random_formula(random, 4, 10 + random.below(25), 2, 3));
    if (core.empty()) continue;
    const clause_shapes core_shapes(core, guard);
    const clause_shapes target_shapes(target, guard);
    embedding_search search(core_shapes, target_shapes, guard);
    const bool found = search.run(100'000'000) == embedding_search::status::found;
    const auto fits = [&](const substitution& map) { return holds_image(target, core, map); };
    REQUIRE(found == std::any_of(renamings.begin(), renamings.end(), fits));
    if (found) REQUIRE(fits(search.renaming()));
    ++outcomes[found ? 1 : 0];
  }
  CHECK(outcomes[0] > 20);
  CHECK(outcomes[1] > 20);
}

TEST_CASE("the variant and embedded finders each find a trained core in an edited formula") {
  random_source random(2);
  for (const specimen& each : {specimen{"counting", {11, 2}},
                               {"tseitin", {40}},
                               {"clique-colour", {8, 5}},
                               {"miter", {5}}}) {
    CAPTURE(each.family);
    skeleton store({});
    const cnf formula = each.make();
    refute(formula, store, only(&training_options::variant_finder));

    const cnf dirty = generate::disguise(generate::add_dirt(formula, 20, random), random);
    solve_options options = only(&training_options::variant_finder);
    options.training.write = false;
    if (each.family != "miter") CHECK(refute(dirty, store, options).training.variant.hits == 1);

    const cnf noisy = generate::disguise(with_noise(dirty, formula.size() / 20, random), random);
    options = only(&training_options::embedded_finder);
    CHECK(refute(noisy, store, options).training.embedded.hits == 1);
  }
}

TEST_CASE("all of a trained core but one clause is not taken for the core") {
  random_source random(3);
  int satisfiable = 0;
  for (const specimen& each :
       {specimen{"php", {5}}, {"counting", {7, 2}}, {"tseitin", {12}}, {"miter", {3}}}) {
    for (const auto finder : {&training_options::variant_finder, &training_options::embedded_finder,
                              &training_options::crowded_finder}) {
      CAPTURE(each.family);
      skeleton store({});
      solve_options options = only(finder);
      options.training.train_smallest = true;
      const cnf core = each.make().subset(solve_checked(each.make(), store, options).result.core);
      for (int round = 0; round < 10; ++round) {
        const cnf lacking = generate::disguise(
            generate::add_dirt(without(core, random.below(core.size())), 20, random), random);
        const verdict answer = solve_checked(lacking, store, options).result.answer;
        REQUIRE(answer == oracle(lacking));
        satisfiable += answer == verdict::satisfiable ? 1 : 0;
      }
    }
  }
  CHECK(satisfiable > 70);
}

TEST_CASE("the crowded finder finds the pigeonhole in every story") {
  for (const specimen& each : {specimen{"dirty-php", {13, 300}},
                               {"side-effect-php", {13, 100}},
                               {"guarded-php", {12, 3}},
                               {"planted-clique", {60, 20, 12}},
                               {"ladder-pigeons", {14, 13}},
                               {"commander-pigeons", {15, 14}},
                               {"roster", {25, 24, 8}},
                               {"timetable", {13, 3, 4}},
                               {"queens", {14, 13}},
                               {"chessboard", {14}}}) {
    CAPTURE(each.family);
    skeleton store({});
    CHECK(refute(each.make(7), store, with_evidence()).training.crowded.hits > 0);
  }
}

TEST_CASE("with just enough holes or colours there is a model") {
  skeleton store({});
  for (const specimen& each : {specimen{"pigeons", {12, 12}},
                               {"ladder-pigeons", {10, 10}},
                               {"commander-pigeons", {10, 10}},
                               {"roster", {20, 20, 5}},
                               {"timetable", {12, 3, 4}},
                               {"queens", {10, 10}},
                               {"counting", {12, 2}}}) {
    CAPTURE(each.family);
    CHECK(solve_checked(each.make(), store).result.answer == verdict::satisfiable);
  }
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    verdict answer = verdict::unsatisfiable;
    for (long colours = 2; answer == verdict::unsatisfiable; ++colours) {
      const cnf formula = specimen{"colouring", {16, 50, colours}}.make(seed);
      answer = solve_checked(formula, store, with_evidence()).result.answer;
      REQUIRE(answer == oracle(formula));
    }
  }
}

TEST_CASE("stray clauses on parities and counting do not stop an untrained run") {
  random_source random(4);
  for (const specimen& each :
       {specimen{"tseitin", {60}}, {"counting", {21, 2}}, {"clique-colour", {10, 6}}}) {
    CAPTURE(each.family);
    skeleton store({});
    const cnf dirty = generate::disguise(generate::add_dirt(each.make(), 20, random), random);
    CHECK(refute(dirty, store, with_evidence()).training.symmetric_branches > 0);
  }
}

TEST_CASE("counting is refuted behind ladder encodings of at-most-one") {
  constexpr variable items = 19;
  cnf formula(items * items);
  for (variable item = 0; item < items; ++item) {
    std::vector<quanton> pairs;
    for (variable other = 0; other < items; ++other) {
      if (other != item)
        pairs.emplace_back(std::min(item, other) * items + std::max(item, other), false);
    }
    formula.add(pairs);
    std::optional<quanton> below;
    for (const quanton pair : pairs) {
      const quanton rung(formula.new_variable(), false);
      formula.add({~pair, rung});
      if (below) formula.add({~*below, rung});
      if (below) formula.add({~*below, ~pair});
      below = rung;
    }
  }
  skeleton store({});
  CHECK(refute(formula, store, with_evidence()).training.symmetric_branches > 0);
}

TEST_CASE("a core leaves out the clauses that have nothing to do with the refutation") {
  for (const specimen& each : {specimen{"php", {8}}, {"miter", {4}}}) {
    cnf formula = each.make();
    const clause_index own = formula.size();
    const variable shift = formula.num_vars();
    const cnf other = specimen{"random-3sat", {200, 700}}.make();
    for (const clause_view clause : other) {
      for (const quanton literal : clause)
        formula.push(quanton(literal.var() + shift, literal.negative()));
      formula.close();
    }
    skeleton store({});
    const std::vector<clause_index> core =
        solve_checked(formula, store, with_evidence()).result.core;
    REQUIRE_FALSE(core.empty());
    CHECK(core.back() < own);
  }
}

}  // namespace bj::testing
