#include <fcntl.h>

#include <algorithm>
#include <ben_jose.hpp>
#include <catch2/catch.hpp>
#include <climits>
#include <cmath>
#include <cstddef>
#include <set>

#include "library/kernel/model_check.h"
#include "tests/api/c_solver.h"
#include "tests/support/oracle.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

using Catch::Contains;
using namespace std::string_literals;

std::vector<long> literals_of(const cnf& formula) {
  std::vector<long> literals;
  for (const clause_view clause : formula) {
    for (const quanton literal : clause) literals.push_back(literal.dimacs());
    literals.push_back(0);
  }
  return literals;
}

model model_of(const long* literals) {
  model values;
  for (const long literal : up_to_zero(literals)) values.push_back(literal > 0);
  return values;
}

}  // namespace

TEST_CASE("an error message outlives later errors, until the next solve") {
  bj_solver_t const solver = bj_solver_create_in_memory();
  bj_get_core(solver);
  const char* const first = bj_get_error_message(solver);
  const std::string copy = first;
  bj_get_counter(solver, "no such counter");
  CHECK(bj_get_error_message(solver) != copy);
  CHECK(first == copy);
  bj_solver_release(solver);
}

TEST_CASE("the 2016 struct and enumerators keep their layout and values") {
  STATIC_REQUIRE(sizeof(bj_output_t) == 152);
  STATIC_REQUIRE(offsetof(bj_output_t, bjo_num_laps) == 40);
  STATIC_REQUIRE(offsetof(bj_output_t, bjo_error) == 88);
  STATIC_REQUIRE(offsetof(bj_output_t, bjo_dbg_enabled) == 144);
  STATIC_REQUIRE(bje_dimacs_clause_too_long == 18);
  STATIC_REQUIRE(bjp_test_result == 4);
  CHECK(bj_error_str(bje_invalid_root_directory) == "bje_invalid_root_directory"s);
  CHECK(bj_error_str(bje_dimacs_clause_too_long) == "bje_dimacs_clause_too_long"s);
}

TEST_CASE("one solver agrees with brute force through every way in, with models and cores") {
  const scratch_folder folder;
  const std::string path = folder.path() + "/formula.cnf";
  const c_solver solver(folder.path());
  REQUIRE(bj_set_option(solver, "core", "1") == bje_no_error);
  random_source random(1);
  for (int round = 0; round < 200; ++round) {
    const cnf formula = random_formula(random, 8, 10 + random.below(30), 2, 3);
    const std::string text = to_dimacs(formula);
    write_file(path, text);
    std::vector<long> literals = literals_of(formula);
    if (round % 4 == 0) {
      bj_solve_file(solver, path.c_str());
    } else if (round % 4 == 1) {
      bj_solve_data(solver, std::ssize(text) + random.below(2), text.c_str());
    } else if (round % 4 == 2) {
      bj_solve_literals(solver, formula.num_vars(), formula.size(), std::ssize(literals),
                        literals.data());
    } else {
      const int descriptor = open(path.c_str(), O_RDONLY);
      bj_solve_descriptor(solver, descriptor, "formula");
      REQUIRE(close(descriptor) == 0);
    }
    REQUIRE((bj_get_solve_file_path(solver) != nullptr) == (round % 4 == 0));
    REQUIRE(bj_get_output(solver).bjo_num_lits == static_cast<long>(formula.num_literals()));
    if (count_by_brute_force(formula) > 0) {
      REQUIRE(bj_get_result(solver) == bjr_yes_satisf);
      REQUIRE(satisfies(model_of(bj_get_assig(solver)), formula));
      REQUIRE(bj_get_core(solver) == nullptr);
      continue;
    }
    REQUIRE(bj_get_result(solver) == bjr_no_satisf);
    REQUIRE(bj_get_assig(solver) == nullptr);
    cnf core(formula.num_vars());
    for (const long number : up_to_zero(bj_get_core(solver))) core.add(formula[number - 1]);
    REQUIRE(count_by_brute_force(core) == 0);
  }
}

TEST_CASE("the procedures, the listing and the count agree with brute force") {
  ben_jose::solver solver;
  random_source random(2);
  for (int round = 0; round < 40; ++round) {
    const cnf formula = random_formula(random, 7, 5 + random.below(30), 2, 3);
    const std::string text = to_dimacs(formula);
    const std::uint64_t models = count_by_brute_force(formula);
    for (const char* const procedure : {"cover", "triples", "default"}) {
      solver.set_option("procedure", procedure);
      REQUIRE((solver.solve_dimacs(text) == ben_jose::result::satisfiable) == (models > 0));
      REQUIRE(satisfies(model_of(bj_get_assig(solver.handle())), formula) == (models > 0));
    }
    std::set<model> listed;
    solver.on_model([&](const long* literals) {
      REQUIRE(satisfies(model_of(literals), formula));
      listed.insert(model_of(literals));
      return false;
    });
    solver.solve_dimacs(text);
    REQUIRE(listed.size() == models);
    solver.on_model({});
    solver.set_option("count", "1");
    solver.solve_dimacs(text);
    REQUIRE(bj_get_model_count(solver.handle()) == std::to_string(models));
    solver.set_option("count", "0");
  }
}

TEST_CASE("a weighted count comes with its type, its fraction and its logarithm") {
  const c_solver solver;
  const std::string text =
      "p cnf 3 1\n1 2 3 0\nc p show 1 2 0\nc p weight 1 1/3 0\nc p weight -1 1 0";
  REQUIRE(solver.solve(text) == bjr_yes_satisf);
  CHECK(bj_get_model_count_type(solver) == nullptr);
  CHECK(std::isnan(bj_get_model_count_log10(solver)));
  bj_set_option(solver, "count", "1");
  REQUIRE(solver.solve(text) == bjr_yes_satisf);
  CHECK(bj_get_model_count_type(solver) == std::string("pwmc"));
  CHECK(bj_get_exact_model_count(solver) == std::string("8/3"));
  CHECK_THAT(bj_get_model_count(solver), Catch::StartsWith("2.6666"));
  CHECK(bj_get_model_count_log10(solver) == Approx(std::log10(8.0 / 3)));
  CHECK(solver.solve(text + "\nc p show 4 0") == bjr_error);
  CHECK(bj_get_output(solver).bjo_err_line == 6);
  CHECK(bj_get_exact_model_count(solver) == nullptr);
}

TEST_CASE("a listing that is stopped is satisfiable, and has no count") {
  const c_solver solver;
  bj_set_model_callback(
      solver, [](void* /*data*/, const long* /*literals*/) { return 1; }, nullptr);
  CHECK(solver.solve("p cnf 40 1\n1 2 0\n") == bjr_yes_satisf);
  CHECK(bj_get_counter(solver, "listed_models") == 1);
  CHECK(bj_get_model_count(solver) == nullptr);
  bj_set_option(solver, "proof", "1");
  CHECK(solver.solve("p cnf 40 1\n1 2 0\n") == bjr_error);
}

TEST_CASE("a model names the variables that occur in no clause") {
  const c_solver solver;
  REQUIRE(solver.solve("p cnf 5 2\n2 0\n-4 0\n") == bjr_yes_satisf);
  CHECK(up_to_zero(bj_get_assig(solver)) == std::vector<long>{-1, 2, -3, -4, -5});
  CHECK(bj_get_value(solver, 2) == 2);
  CHECK(bj_get_value(solver, -2) == 2);
  CHECK(bj_get_value(solver, -4) == -4);
  CHECK(bj_get_value(solver, 6) == 0);
  CHECK(bj_get_value(solver, LONG_MIN) == 0);
}

TEST_CASE("bad input gives its place and cause, and the solver goes on") {
  const c_solver solver;
  REQUIRE(solver.solve("p cnf 2 2\n1 0\n-1  7 0\n") == bjr_error);
  const bj_output_t output = bj_get_output(solver);
  CHECK(output.bjo_error == bje_dimacs_bad_literal);
  CHECK(output.bjo_err_line == 3);
  CHECK(output.bjo_err_pos == 5);
  CHECK(output.bjo_err_bad_lit == 7);
  CHECK(output.bjo_err_num_decl_vars == 2);
  CHECK_THAT(bj_get_error_message(solver), Catch::StartsWith("<data>:3:5: "));
  CHECK(bj_get_error_stack_str(solver) == "<data>:3:5"s);

  bj_set_option(solver, "relaxed", "true");
  CHECK(solver.solve("p cnf 2 2\n1 0\n-1  7 0\n") == bjr_yes_satisf);
  CHECK(bj_get_error_message(solver) == ""s);
  bj_restart(solver);
  CHECK(bj_get_result(solver) == bjr_unknown_satisf);
  CHECK(bj_get_assig(solver) == nullptr);
}

TEST_CASE("parsing a result string is the inverse of getting it") {
  const c_solver solver;
  const std::string line = "odd|name.cnf|no_satisf|1|7|0|2|0.003521|100|20|45|";
  bj_parse_result_string(solver, (line + '\n').c_str());
  const bj_output_t output = bj_get_output(solver);
  CHECK(bj_get_solve_file_path(solver) == "odd|name.cnf"s);
  CHECK(output.bjo_result == bjr_no_satisf);
  CHECK(output.bjo_num_recoils == 7);
  CHECK(output.bjo_num_cnf_finds == 2);
  CHECK(output.bjo_solve_time == 0.003521);
  CHECK(output.bjo_num_vars == 20);
  bj_parse_result_string(solver, bj_get_result_string(solver));
  CHECK(bj_get_result_string(solver) == line);

  for (std::size_t length = 0; length < line.size(); ++length) {
    bj_parse_result_string(solver, line.substr(0, length).c_str());
    REQUIRE(bj_get_result(solver) == bjr_error);
  }
}

TEST_CASE("every option reads back what it was set to, and refuses nonsense") {
  const c_solver solver;
  std::set<std::string> names;
  for (long index = 0; const char* const name = bj_option_name(index); ++index) {
    CAPTURE(name);
    CHECK(names.insert(name).second);
    const std::string before = bj_get_option(solver, name);
    CHECK(bj_set_option(solver, name, "-1") == bje_bad_argument);
    CHECK_THAT(bj_get_error_message(solver), Contains(name));
    CHECK(bj_get_option(solver, name) == before);
    const std::string other = before == "default" ? "cover" : before == "1" ? "0" : "1";
    CHECK(bj_set_option(solver, name, other.c_str()) == bje_no_error);
    CHECK(bj_get_option(solver, name) == other);
  }
  CHECK(bj_set_option(solver, "no_such_option", "1") == bje_bad_argument);
  CHECK(bj_set_time_limit(solver, std::nan("")) == bje_bad_argument);
  for (const bj_param_t param : {bjp_as_release, bjp_only_deduc, bjp_write_proofs}) {
    bj_set_param_char(solver, param, 0);
    CHECK(bj_get_param_char(solver, param) == 0);
    bj_set_param_char(solver, param, 'y');
    CHECK(bj_get_param_char(solver, param) == 1);
  }
}

TEST_CASE("counters have distinct names, and agree with the 2016 output") {
  const c_solver solver;
  solver.solve(pigeonhole(5));
  std::set<std::string> names;
  for (long index = 0; const char* const name = bj_counter_name(index); ++index) {
    CHECK(names.insert(name).second);
    CHECK(bj_get_counter(solver, name) == std::stod(bj_get_counter_string(solver, name)));
  }
  CHECK(bj_get_counter(solver, "laps") == bj_get_output(solver).bjo_num_laps);
  CHECK(bj_get_counter(solver, "variables") == 6 * 5);
  CHECK(bj_get_counter(solver, "no_such_counter") == -1);
}

TEST_CASE("a proof is written only when kept, and checks only against its own formula") {
  const scratch_folder folder;
  const std::string formula = folder.path() + "/formula.cnf";
  const std::string other = folder.path() + "/other.cnf";
  const std::string proof = folder.path() + "/proof";
  write_file(formula, pigeonhole(4));
  write_file(other, to_dimacs(generate::make_formula("pigeons", {4, 5})));
  const c_solver solver(folder.path());
  bj_solve_file(solver, formula.c_str());
  CHECK(bj_write_proof(solver, proof.c_str(), bjf_json) == bje_wrong_state);
  CHECK(bj_get_last_proof_path(solver) == nullptr);

  bj_set_param_char(solver, bjp_write_proofs, 1);
  // The path belongs to the solve that this one replaces.
  REQUIRE(bj_solve_file(solver, bj_get_solve_file_path(solver)) == bjr_no_satisf);
  CHECK(bj_check_proof(solver, formula.c_str(), bj_get_last_proof_path(solver)) == bje_no_error);
  for (const bj_proof_format_t format : {bjf_json, bjf_drat, bjf_binary_drat}) {
    REQUIRE(bj_write_proof(solver, proof.c_str(), format) == bje_no_error);
    CHECK(bj_check_proof(solver, formula.c_str(), proof.c_str()) == bje_no_error);
    CHECK(bj_check_proof(solver, other.c_str(), proof.c_str()) == bje_proof_rejected);
  }
  CHECK(bj_write_proof(solver, "/dev/full", bjf_json) == bje_file_cannot_write);
  CHECK(bj_get_result(solver) == bjr_no_satisf);
}

TEST_CASE("a result that differs from its .test file is reported, and the answer stands") {
  const scratch_folder folder;
  const std::string path = folder.path() + "/formula.cnf";
  const c_solver solver;
  bj_set_param_char(solver, bjp_test_result, 1);
  write_file(path, "p cnf 1 1\n1 0\n");
  for (int run = 0; run < 2; ++run) {
    bj_solve_file(solver, path.c_str());
    CHECK(bj_get_error(solver) == bje_no_error);
  }
  write_file(path, "p cnf 1 2\n1 0\n-1 0\n");
  CHECK(bj_solve_file(solver, path.c_str()) == bjr_no_satisf);
  CHECK(bj_get_output(solver).bjo_error == bje_test_failed);
}

TEST_CASE("the C++ wrapper survives a move, and throws errors and what callbacks throw") {
  ben_jose::solver first;
  first.set_option("progress_interval", "0");
  first.on_progress([]() -> bool { throw std::range_error("from the callback"); });
  ben_jose::solver second = std::move(first);
  CHECK_THROWS_AS(second.solve_dimacs(pigeonhole(9)), std::range_error);
  second.on_progress({});
  CHECK(second.solve({{1, -3}, {3}}) == ben_jose::result::satisfiable);
  CHECK(second.model() == std::vector<long>{1, -2, 3});
  CHECK_THROWS_AS(second.core(), ben_jose::error);
  CHECK_THROWS_AS(second.solve({{LONG_MIN}}), ben_jose::error);
  CHECK_THROWS_AS(second.solve({{1, 0, 2}}), ben_jose::error);
  CHECK_THROWS_WITH(second.solve_file("/no/such/file"), Contains("/no/such/file"));
}

}  // namespace bj::testing
