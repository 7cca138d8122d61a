#include "programs/generate/families.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <stdexcept>

#include "programs/generate/disguise.h"
#include "tests/support/oracle.h"

namespace bj::testing {
namespace {

using generate::make_formula;

bool has_model(std::string_view name, const std::vector<long>& sizes, std::uint64_t seed = 1) {
  return oracle(make_formula(name, sizes, {.seed = seed})) == verdict::satisfiable;
}

std::uint64_t models_of(std::string_view name, const std::vector<long>& sizes) {
  return count_by_brute_force(make_formula(name, sizes));
}

std::string refusal_of(std::string_view name, const std::vector<long>& sizes) {
  try {
    make_formula(name, sizes);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

cnf without_clause(const cnf& formula, clause_index dropped) {
  cnf rest(formula.num_vars());
  for (clause_index index = 0; index < formula.size(); ++index) {
    if (index != dropped) rest.add(formula[index]);
  }
  return rest;
}

struct sized_family {
  std::string_view name;
  std::vector<long> sizes;
};

}  // namespace

TEST_CASE("the families that promise UNSAT are so, and not by an empty clause") {
  const std::vector<sized_family> examples{{"php", {5}},
                                           {"functional-php", {5}},
                                           {"onto-php", {5}},
                                           {"binary-php", {2}},
                                           {"dirty-php", {5, 30}},
                                           {"side-effect-php", {5, 20}},
                                           {"guarded-php", {4, 3}},
                                           {"planted-clique", {20, 10, 4}},
                                           {"clique-colour", {5, 3}},
                                           {"tseitin", {9}},
                                           {"grid-tseitin", {3, 4}},
                                           {"chessboard", {5}},
                                           {"chessboard", {6}},
                                           {"miter", {1}},
                                           {"miter", {4}}};
  for (const sized_family& example : examples) {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      INFO(example.name << " with seed " << seed);
      const cnf formula = make_formula(example.name, example.sizes, {.seed = seed});
      CHECK(oracle(formula) == verdict::unsatisfiable);
      for (const clause_view clause : formula) REQUIRE(!clause.empty());
    }
  }
}

TEST_CASE("pigeonhole and Tseitin formulas need every one of their clauses") {
  for (const sized_family& example : std::vector<sized_family>{
           {"php", {3}}, {"binary-php", {2}}, {"tseitin", {5}}, {"grid-tseitin", {2, 3}}}) {
    const cnf formula = make_formula(example.name, example.sizes);
    for (clause_index dropped = 0; dropped < formula.size(); ++dropped) {
      INFO(example.name << " without clause " << dropped);
      CHECK(oracle(without_clause(formula, dropped)) == verdict::satisfiable);
    }
  }
}

TEST_CASE("a miter's circuits can be satisfied once its last clause is dropped") {
  const cnf formula = make_formula("miter", {4}, {.plain = true});
  CHECK(oracle(without_clause(formula, formula.size() - 1)) == verdict::satisfiable);
}

TEST_CASE("pigeonhole 4 has the 20 variables, 45 clauses and 100 literals of the paper's h04") {
  const cnf formula = make_formula("php", {4});
  CHECK(formula.num_vars() == 20);
  CHECK(formula.size() == 45);
  CHECK(formula.num_literals() == 100);
}

TEST_CASE("every story about places has a model exactly when there are enough of them") {
  for (long things = 1; things <= 7; ++things) {
    for (long places = 1; places <= 6; ++places) {
      INFO(things << " into " << places);
      for (const char* name : {"pigeons", "ladder-pigeons", "commander-pigeons"}) {
        CHECK(has_model(name, {things, places}) == (things <= places));
      }
      CHECK(has_model("roster", {things, places, (places + 1) / 2}, things) == (things <= places));
      CHECK(has_model("timetable", {things, 2, (places + 1) / 2}, places) ==
            (things <= places + places % 2));
      CHECK(has_model("colouring", {things, 100, places}) == (things <= places));
      CHECK(has_model("counting", {things, places}) == (things % places == 0));
    }
  }
  // Enough pigeons for two levels of commanders.
  CHECK(has_model("commander-pigeons", {11, 11}));
  CHECK_FALSE(has_model("commander-pigeons", {11, 3}));
}

TEST_CASE("model counts are the known ones") {
  CHECK(models_of("pigeons", {4, 4}) == 24);
  CHECK(models_of("queens", {4, 4}) == 2);
  CHECK(models_of("counting", {6, 2}) == 15);
  // The labelled five-cycles.
  CHECK(models_of("ramsey", {3, 3, 5}) == 12);
  // Each of three vertices takes any non-empty set of two colours.
  CHECK(models_of("colouring", {3, 0, 2}) == 27);
}

TEST_CASE("queens fit on square boards but those of side 2 and 3, and never with a row more") {
  for (long side = 1; side <= 7; ++side) {
    CHECK(has_model("queens", {side, side}) == (side != 2 && side != 3));
    CHECK_FALSE(has_model("queens", {side + 1, side}));
  }
}

TEST_CASE("Ramsey formulas turn unsatisfiable at R(3,3) = 6 and R(3,4) = 9") {
  CHECK_FALSE(has_model("ramsey", {3, 3, 6}));
  CHECK(has_model("ramsey", {3, 4, 8}));
  CHECK_FALSE(has_model("ramsey", {3, 4, 9}));
}

TEST_CASE("is-prime agrees with trial division") {
  for (long number = 2; number < 300; ++number) {
    bool composite = false;
    for (long factor = 2; factor < number; ++factor) composite |= number % factor == 0;
    INFO(number);
    CHECK(has_model("is-prime", {number}) == composite);
  }
}

TEST_CASE("random 3-SAT has three different variables in each clause") {
  const cnf formula = make_formula("random-3sat", {5, 200});
  CHECK(formula.size() == 200);
  for (const clause_view clause : formula) {
    REQUIRE(clause.size() == 3);
    CHECK((clause[0].var() != clause[1].var() && clause[0].var() != clause[2].var() &&
           clause[1].var() != clause[2].var()));
  }
}

TEST_CASE("a seed repeats its formula, and another seed gives another") {
  CHECK((make_formula("php", {6}, {.seed = 5}) == make_formula("php", {6}, {.seed = 5})));
  CHECK((make_formula("php", {6}, {.seed = 5}) != make_formula("php", {6}, {.seed = 6})));
  CHECK((make_formula("php", {6}, {.seed = 5, .plain = true}) ==
         make_formula("php", {6}, {.seed = 6, .plain = true})));
}

TEST_CASE("a disguise keeps the number of models") {
  random_source random(1);
  for (int round = 0; round < 50; ++round) {
    const cnf formula = random_formula(random, 10, 25, 2, 4);
    const cnf disguised = generate::disguise(formula, random);
    CHECK((disguised != formula));
    CHECK(count_by_brute_force(disguised) == count_by_brute_force(formula));
  }
}

TEST_CASE("dirt adds its share of clauses after the formula's own") {
  const cnf clean = make_formula("php", {10}, {.plain = true});
  const cnf dirty = make_formula("php", {10}, {.plain = true, .dirt_percent = 20});
  CHECK(dirty.size() - clean.size() == Approx(clean.size() * 0.2).margin(4));
  CHECK(dirty.num_vars() > clean.num_vars());
  CHECK(std::equal(clean.literals().begin(), clean.literals().end(), dirty.literals().begin()));
}

TEST_CASE("wrong names and sizes are refused with the reason") {
  CHECK_THAT(refusal_of("pidgeons", {3}), Catch::Contains("no family 'pidgeons'"));
  CHECK_THAT(refusal_of("counting", {3}), Catch::Contains("counting ITEMS PART"));
  CHECK_THAT(refusal_of("php", {0}), Catch::Contains("HOLES must be from 1"));
  CHECK_THAT(refusal_of("roster", {3, 3, 4}), Catch::Contains("AVAILABLE"));
  CHECK_THAT(refusal_of("planted-clique", {3, 10, 3}), Catch::Contains("VERTICES"));
  for (const sized_family& huge :
       std::vector<sized_family>{{"php", {1000}},
                                 {"counting", {500, 250}},
                                 {"ramsey", {50, 50, 100}},
                                 {"ladder-pigeons", {1'000'000, 1'000'000}}}) {
    CHECK_THAT(refusal_of(huge.name, huge.sizes), Catch::Contains("would have more than"));
  }
}

TEST_CASE("each family takes its smallest sizes, and refuses sizes out of range") {
  for (const generate::family& kind : generate::families()) {
    INFO(kind.name);
    std::vector<long> sizes;
    sizes.reserve(kind.parameters.size());
    for (const generate::parameter& size : kind.parameters) sizes.push_back(size.least);
    if (kind.name == "planted-clique") ++sizes.front();
    CHECK(refusal_of(kind.name, sizes) == "accepted");
    --sizes.back();
    CHECK_THAT(refusal_of(kind.name, sizes), Catch::Contains("must be from"));
  }
}

}  // namespace bj::testing
