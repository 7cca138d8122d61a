#include <algorithm>
#include <ben_jose.hpp>
#include <catch2/catch.hpp>
#include <numeric>

#include "library/kernel/model_check.h"
#include "tests/api/c_solver.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/symmetric_formulas.h"

namespace bj::testing {
namespace {

using ben_jose::result;
using numbers = std::vector<long>;

numbers numbers_of(clause_view literals) {
  numbers list;
  for (const quanton literal : literals) list.push_back(literal.dimacs());
  return list;
}

bool can_hold(const cnf& formula, const numbers& assumptions) {
  std::vector<quanton> assumed;
  for (const long literal : assumptions) assumed.push_back(quanton::from_dimacs(literal));
  return oracle(formula, assumed) == verdict::satisfiable;
}

void add_all(ben_jose::solver& solver, const cnf& formula) {
  for (const clause_view clause : formula) solver.add_clause(numbers_of(clause));
}

/// Pigeonhole, where each pigeon must sit only if its own variable, from `first` on, is true.
cnf optional_pigeons(long pigeons, long holes, long& first) {
  const cnf plain = generate::make_formula("pigeons", {pigeons, holes}, {.seed = 3});
  cnf formula(plain.num_vars());
  first = plain.num_vars() + 1;
  for (const clause_view clause : plain) {
    if (clause.size() > 2) formula.push(quanton(formula.new_variable(), true));
    formula.add(clause);
  }
  return formula;
}

numbers counting_from(long first, long count) {
  numbers list(count);
  std::iota(list.begin(), list.end(), first);
  return list;
}

void require_minimal_core(const cnf& formula, const numbers& positions) {
  std::vector<clause_index> chosen;
  for (const long position : positions) chosen.push_back(static_cast<clause_index>(position - 1));
  const cnf core = formula.subset(chosen);
  REQUIRE(oracle(core) == verdict::unsatisfiable);
  for (clause_index index = 0; index < core.size(); ++index) {
    REQUIRE(oracle(without(core, index)) == verdict::satisfiable);
  }
}

}  // namespace

TEST_CASE("failed assumptions fail, and minimal ones are minimal, by the oracle") {
  const auto [option, value] = GENERATE(table<std::string, std::string>(
      {{"seed", "0"}, {"threads", "2"}, {"core", "1"}, {"only_deduc", "1"}}));
  random_source random(5);
  int shrunk = 0;
  for (int round = 0; round < scaled(100); ++round) {
    ben_jose::solver solver;
    solver.set_option(option, value);
    cnf formula(30);
    for (int call = 0; call < 6; ++call) {
      const cnf more = random_formula(random, 30, 18, 2, 4);
      add_all(solver, more);
      for (const clause_view clause : more) formula.add(clause);
      const numbers assumed = numbers_of(random_formula(random, 30, 1, 0, 16)[0]);
      const bool holds = can_hold(formula, assumed);
      REQUIRE((solver.solve_assuming(assumed) == result::satisfiable) == holds);
      if (holds) {
        REQUIRE(can_hold(formula, solver.model()));
        REQUIRE(std::ranges::all_of(assumed, [&](long each) { return solver.is_true(each); }));
        continue;
      }
      const numbers first = solver.failed();
      REQUIRE(!can_hold(formula, first));
      REQUIRE(solver.minimize_failed());
      const numbers least = solver.failed();
      REQUIRE(!can_hold(formula, least));
      shrunk += least.size() < first.size() ? 1 : 0;
      for (const long literal : least) {
        REQUIRE(std::ranges::count(assumed, literal) > 0);
        numbers rest = least;
        std::erase(rest, literal);
        REQUIRE(can_hold(formula, rest));
      }
    }
  }
  CHECK(shrunk > 0);
}

TEST_CASE("a minimal core is minimal by the oracle") {
  random_source random(6);
  ben_jose::solver solver;
  solver.set_option("core", "1");
  int shrunk = 0;
  for (int round = 0; round < scaled(150); ++round) {
    const cnf formula = round % 3 == 0 ? random_symmetric_formula(random)
                                       : random_formula(random, 22, 130, 2 + round % 2, 3);
    if (solver.solve_dimacs(to_dimacs(formula)) != result::unsatisfiable) continue;
    const std::size_t before = solver.core().size();
    REQUIRE(solver.minimize_core());
    require_minimal_core(formula, solver.core());
    shrunk += solver.core().size() < before ? 1 : 0;
  }
  CHECK(shrunk > scaled(30));
}

TEST_CASE("training finds which pigeons are too many, and a second solver takes one lap") {
  long first = 0;
  const cnf formula = optional_pigeons(19, 15, first);
  const numbers all = counting_from(first, 19);
  const scratch_folder root;
  for (const bool is_trained : {false, true}) {
    ben_jose::solver solver(root.path());
    add_all(solver, formula);
    REQUIRE(solver.solve_assuming(all) == result::unsatisfiable);
    CHECK((solver.counter("laps") == 1) == is_trained);
    REQUIRE(solver.minimize_failed());
    CHECK(solver.failed().size() == 16);
  }
}

TEST_CASE("the brain's own refutation under assumptions is recalled with just the failed ones") {
  cnf formula(202);
  for (const clause_view clause : generate::make_formula("random-3sat", {170, 800}, {})) {
    formula.push(quanton::from_dimacs(-201));
    formula.add(clause);
  }
  formula.add({quanton::from_dimacs(-202), quanton::from_dimacs(200)});
  const scratch_folder root;
  for (const bool is_trained : {false, true}) {
    ben_jose::solver solver(root.path());
    add_all(solver, formula);
    REQUIRE(solver.solve_assuming({202, 201}) == result::unsatisfiable);
    CHECK((solver.counter("laps") == 1) == is_trained);
    CHECK(solver.failed() == numbers{201});
    CHECK(solver.solve_assuming({202}) == result::satisfiable);
  }
}

TEST_CASE("a proof under assumptions refutes the clauses with those, and not without") {
  long first = 0;
  const cnf formula = optional_pigeons(GENERATE(4, 12), 3, first);
  const numbers assumed = counting_from(first, 4);
  const scratch_folder folder;
  const auto path = [&](const char* name) { return folder.path() + '/' + name; };
  ben_jose::solver solver;
  add_all(solver, formula);
  solver.set_option("proof", "1");
  solver.stream_proof(path("lrat"), bjf_lrat);
  REQUIRE(solver.solve_assuming(assumed) == result::unsatisfiable);
  CHECK(solver.failed() == assumed);
  solver.write_proof(path("json"));
  solver.write_proof(path("drat"), bjf_drat);
  solver.write_clauses(path("with"), assumed);
  solver.write_clauses(path("without"));
  for (const char* const proof : {"json", "drat", "lrat"}) {
    CHECK_NOTHROW(solver.check_proof(path("with"), path(proof)));
    CHECK_THROWS_AS(solver.check_proof(path("without"), path(proof)), ben_jose::error);
  }
  solver.stream_proof(path("lrat"), bjf_lrat);
  CHECK(solver.solve_assuming() == result::satisfiable);
  CHECK(read_file(path("lrat")).empty());
}

TEST_CASE("phases that are a model give that model, also after simplification") {
  random_source random(7);
  for (int round = 0; round < scaled(20); ++round) {
    const cnf formula = random_formula(random, 120, 470, 3, 3);
    ben_jose::solver finder;
    finder.set_option("seed", "9");
    add_all(finder, formula);
    if (finder.solve_assuming() != result::satisfiable) continue;
    ben_jose::solver solver;
    solver.set_option("eliminate_interval", "1");
    add_all(solver, formula);
    REQUIRE(solver.solve_assuming() == result::satisfiable);
    numbers opposite = finder.model();
    for (long& literal : opposite) literal = -literal;
    for (int repeat = 0; repeat < 3; ++repeat) solver.set_phases(opposite);
    solver.set_phases(finder.model());
    REQUIRE(solver.solve_assuming() == result::satisfiable);
    REQUIRE(solver.model() == finder.model());
  }
}

TEST_CASE("a conflict limit stops each solve after just that many, and the search goes on later") {
  const cnf formula = generate::make_formula("random-3sat", {150, 700}, {});
  ben_jose::solver solver;
  solver.set_option("only_deduc", "1");
  solver.set_conflict_limit(37);
  CHECK(solver.solve_dimacs(to_dimacs(formula)) == result::unknown);
  CHECK(solver.output().bjo_error == bje_conflict_limit);
  CHECK(solver.counter("laps") == 37);
  add_all(solver, formula);
  int calls = 1;
  for (; solver.solve_assuming() == result::unknown; ++calls) {
    REQUIRE(solver.counter("laps") == 37);
  }
  CHECK(calls > 5);
  CHECK((bj_get_result(solver.handle()) == bjr_yes_satisf) == can_hold(formula, {}));
}

TEST_CASE("solves under a small conflict limit come to an end, by training and with a proof") {
  const auto calls_until_refuted = [](const cnf& formula, const char* proof) {
    ben_jose::solver solver;
    solver.set_option("proof", proof);
    solver.set_conflict_limit(200);
    add_all(solver, formula);
    int calls = 1;
    while (calls < 200 && solver.solve_assuming() != result::unsatisfiable) ++calls;
    return calls;
  };
  CHECK(calls_until_refuted(generate::make_formula("php", {14}, {}), "0") < 200);
  const int calls = calls_until_refuted(generate::make_formula("random-3sat", {130, 650}, {}), "1");
  CHECK(calls > 2);
  CHECK(calls < 200);
}

TEST_CASE("minimizing that meets a limit leaves a core, and can be taken up again") {
  const cnf formula = generate::make_formula("random-3sat", {60, 330}, {});
  ben_jose::solver solver;
  solver.set_option("core", "1");
  REQUIRE(solver.solve_dimacs(to_dimacs(formula)) == result::unsatisfiable);
  const std::size_t at_first = solver.core().size();
  solver.set_conflict_limit(30);
  REQUIRE(!solver.minimize_core());
  CHECK(solver.core().size() <= at_first);
  solver.set_conflict_limit(0);
  REQUIRE(solver.minimize_core());
  require_minimal_core(formula, solver.core());
}

TEST_CASE("a solve may assume the last one's own model or failed assumptions") {
  const c_solver solver;
  const numbers clauses = {-1, -2, 0, 2, 2'000'000'000, 0};
  REQUIRE(bj_add_clauses(solver, 6, clauses.data()) == bje_no_error);
  const numbers assumed = {2, 7, 1};
  REQUIRE(bj_solve_assuming(solver, 3, assumed.data()) == bjr_no_satisf);
  CHECK(bj_solve_assuming(solver, 2, bj_get_failed(solver)) == bjr_no_satisf);
  CHECK(up_to_zero(bj_get_failed(solver)) == numbers{1, 2});
  REQUIRE(bj_solve_assuming(solver, 2, assumed.data() + 1) == bjr_yes_satisf);
  CHECK(bj_solve_assuming(solver, 4, bj_get_assig(solver)) == bjr_yes_satisf);
  REQUIRE(bj_clear_clauses(solver) == bje_no_error);
  CHECK(up_to_zero(bj_get_assig(solver)) == numbers{1, -2, 7, 2'000'000'000});
  CHECK(bj_get_value(solver, 8) == -8);

  CHECK(bj_solve_assuming(solver, 3, clauses.data()) == bjr_error);
  CHECK_THAT(bj_get_error_message(solver), Catch::Contains("0 is not a literal"));
  CHECK(bj_solve_assuming(solver, 1, nullptr) == bjr_error);
  CHECK(bj_solve_assuming(solver, -1, assumed.data()) == bjr_error);
  CHECK(bj_solve_assuming(solver, 0, nullptr) == bjr_yes_satisf);
}

TEST_CASE("a projection holds for files and for added clauses, until it is withdrawn") {
  ben_jose::solver solver;
  solver.set_option("count", "1");
  solver.add_clause({1, 2, 3});
  const auto count = [&](const numbers& assumed) {
    solver.solve_assuming(assumed);
    return solver.model_count();
  };
  CHECK(count({}) == "7");
  solver.set_projection({2, 1, 2});
  CHECK(count({}) == "4");
  CHECK(count({-3}) == "3");
  CHECK(count({-1, -2, -3}) == "0");
  CHECK(solver.failed() == numbers{-1, -2, -3});
  solver.solve_dimacs("c p show 3 0\np cnf 3 1\n1 2 0\n");
  CHECK(solver.model_count() == "3");
  CHECK_THROWS_AS(solver.set_projection({-1}), ben_jose::error);
  solver.set_projection({});
  CHECK(count({}) == "1");
  solver.clear_projection();
  CHECK(count({}) == "7");
}

TEST_CASE("an incremental problem gets one answer for each query") {
  const std::string problem = "p inccnf\n1 2 0\na -1 0\n-2 3 0\na -1 -3 4 0\na 0\n-1 0\n";
  ben_jose::solver solver;
  CHECK_THROWS_WITH(solver.solve_dimacs(problem), Catch::Contains("iCNF"));
  solver.set_threads(GENERATE(1, 2));
  std::vector<numbers> seen;
  solver.on_answer([&](result answer) {
    seen.push_back(answer == result::satisfiable ? solver.model() : solver.failed());
    return false;
  });
  CHECK(solver.solve_dimacs(problem) == result::satisfiable);
  REQUIRE(seen.size() == 3);
  CHECK(seen[0] == numbers{-1, 2});
  CHECK(seen[1] == numbers{-1, -3});
  CHECK(seen[2].size() == 4);
  CHECK(solver.num_clauses() == 0);

  CHECK(solver.solve_dimacs("p inccnf\n1 0\n-1 0\n") == result::unsatisfiable);
  CHECK(seen.size() == 3);
  solver.on_answer([](result) { return true; });
  CHECK(solver.solve_dimacs(problem) == result::unknown);
  solver.set_option("core", "1");
  CHECK_THROWS_WITH(solver.solve_dimacs(problem), Catch::Contains("iCNF"));
}

}  // namespace bj::testing
