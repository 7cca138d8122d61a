#include "library/stabilizer/stabilizer.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <map>
#include <set>

#include "library/formula/encoding.h"
#include "programs/generate/disguise.h"
#include "programs/generate/families.h"
#include "tests/support/oracle.h"
#include "tests/support/symmetric_formulas.h"

namespace bj::testing {
namespace {

constexpr ticks ample = 1'000'000'000;

canon_cnf form_of(const cnf& formula) {
  watchdog guard;
  const cnf clean = tidy(formula);
  return stabilizer(clean, guard).canonical_form(ample);
}

/// Disjoint cycles of binary clauses. Refinement cannot tell their lengths apart.
cnf cycles(std::initializer_list<variable> lengths) {
  cnf formula;
  for (const variable length : lengths) {
    const variable first = formula.num_vars();
    for (variable step = 0; step < length; ++step) {
      formula.add({quanton(first + step, false), quanton(first + (step + 1) % length, false)});
    }
  }
  return formula;
}

}  // namespace

TEST_CASE("two formulas have the same form exactly when some renaming joins them") {
  const std::vector<substitution> renamings = all_renamings(4);
  random_source random(1);
  std::map<std::string, digest> name_of_class;
  std::set<digest> names;
  for (int round = 0; round < 400; ++round) {
    const cnf formula = random_formula(random, 4, 1 + random.below(5), 1, 3);
    std::string least = encode(tidy(formula));
    for (const substitution& map : renamings) least = std::min(least, encode(tidy(formula, map)));
    const digest name = form_of(formula).name;
    REQUIRE(name_of_class.emplace(least, name).first->second == name);
    names.insert(name);
  }
  CHECK(names.size() == name_of_class.size());
  CHECK(names.size() < 300);
}

TEST_CASE("every disguise of a family has one form, and it is the formula renamed") {
  const std::vector<std::pair<std::string, std::vector<long>>> samples{{"php", {12}},
                                                                       {"onto-php", {7}},
                                                                       {"binary-php", {3}},
                                                                       {"tseitin", {30}},
                                                                       {"grid-tseitin", {6, 6}},
                                                                       {"counting", {9, 3}},
                                                                       {"clique-colour", {7, 4}},
                                                                       {"ramsey", {3, 4, 9}},
                                                                       {"chessboard", {8}},
                                                                       {"miter", {4}},
                                                                       {"ladder-pigeons", {7, 6}},
                                                                       {"random-3sat", {80, 300}}};
  random_source random(2);
  for (const auto& each : samples) {
    CAPTURE(each.first);
    const cnf formula = generate::make_formula(each.first, each.second);
    const canon_cnf form = form_of(formula);
    REQUIRE((tidy(form.clauses, form.to_source) == tidy(formula)));
    for (int round = 0; round < 5; ++round) {
      REQUIRE(form_of(generate::disguise(formula, random)).name == form.name);
    }
  }
}

TEST_CASE("literals that only look alike do not change the form") {
  random_source random(3);
  const digest name = form_of(cycles({3, 3, 4, 6, 8})).name;
  for (int round = 0; round < 30; ++round) {
    REQUIRE(form_of(generate::disguise(cycles({3, 3, 4, 6, 8}), random)).name == name);
  }
  CHECK(form_of(cycles({4, 4, 4, 6, 6})).name != name);
}

TEST_CASE("random symmetric formulas keep their form under disguise") {
  random_source random(4);
  for (int round = 0; round < 200; ++round) {
    const cnf formula = random_symmetric_formula(random);
    REQUIRE(form_of(generate::disguise(formula, random)).name == form_of(formula).name);
  }
}

TEST_CASE("an orbit is the one that trying every renaming finds") {
  const std::vector<substitution> renamings = all_renamings(4);
  random_source random(5);
  std::size_t larger_orbits = 0;
  for (int round = 0; round < 300; ++round) {
    const cnf formula = tidy(random_formula(random, 4, 1 + random.below(5), 2, 3));
    const quanton origin = quanton::from_code(random.below(8));
    std::set<quanton> expected;
    for (const substitution& map : renamings) {
      if (tidy(formula, map) == formula) expected.insert(image(map, origin));
    }
    watchdog guard;
    const orbit found = stabilizer(formula, guard).orbit_of(origin);
    REQUIRE((std::set(found.members().begin(), found.members().end()) == expected));
    for (const substitution& symmetry : found.symmetries())
      REQUIRE((tidy(formula, symmetry) == formula));
    for (const quanton member : found.members()) {
      quanton reached = origin;
      for (const std::uint32_t step : found.way_to(member))
        reached = image(found.symmetries()[step], reached);
      REQUIRE(reached.code() == member.code());
    }
    larger_orbits += expected.size() > 1 ? 1 : 0;
  }
  CHECK(larger_orbits > 100);
}

TEST_CASE("the literals of one clause are a row, and those round a cycle are not") {
  watchdog guard;
  const cnf row = formula_of({{1, 2, 3, 4, 5}});
  CHECK(stabilizer(row, guard).leaves_others_alike({2, false}));
  const cnf cycle = formula_of({{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 1}});
  stabilizer sorter(cycle, guard);
  const coloring before = sorter.colors();
  CHECK_FALSE(sorter.leaves_others_alike({2, false}));
  CHECK(sorter.colors() == before);
}

TEST_CASE("the ways round a long rotation are short") {
  constexpr variable length = 2003;
  cnf formula;
  for (variable var = 0; var < length; ++var)
    formula.add({quanton(var, false), quanton((var + 1) % length, true)});
  watchdog guard;
  const orbit found = stabilizer(formula, guard).orbit_of(quanton(0, false));
  CHECK(found.members().size() == std::size_t{2} * length);
  CHECK(found.way_to(found.members().back()).size() <= 64);
}

TEST_CASE("an orbit holds only the cycles of one length") {
  const cnf formula = cycles({5, 7, 5});
  watchdog guard;
  CHECK(stabilizer(formula, guard).orbit_of(quanton(0, false)).members().size() == 10);
}

}  // namespace bj::testing
