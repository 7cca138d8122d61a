#include "tests/sequences/result_checks.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "tests/sequences/judge.h"
#include "tests/support/scratch_folder.h"

namespace bj::sequences {
namespace {

void check_error(api_solver& solver) {
  expect_error(bj_get_error(solver.handle), solver.error);
  const char* const message = bj_get_error_message(solver.handle);
  expect((*message == '\0') == (solver.error == bje_no_error), "only an error has a message");
  expect(*bj_get_error_assert_str(solver.handle) == '\0', "no internal check fails");
  solver.borrow(message, std::strlen(message) + 1);
}

number_list borrow_list(api_solver& solver, const long* numbers) {
  number_list list = list_at(numbers);
  solver.borrow(numbers, (list.size() + 1) * sizeof(long));
  return list;
}

}  // namespace

const char* result_name(bj_satisf_val_t result) {
  constexpr std::array names = {"unknown", "satisfiable", "unsatisfiable", "error"};
  return names.at(result);
}

void expect_model(const solve_model& solved, const number_list& literals) {
  expect(std::ssize(literals) == solved.vars, "a model has every variable");
  for (long var = 1; var <= solved.vars; ++var) {
    expect(std::abs(literals[var - 1]) == var, "a model ascends by variable");
  }
  expect(is_satisfied(solved.clauses, literals), "a model satisfies the formula");
}

std::string check_result(api_solver& solver) {
  const solve_model& last = solver.last;
  for (const auto& [start, bytes] : last.lent) {
    expect(std::memcmp(start, bytes.data(), bytes.size()) == 0, "a returned pointer stays good");
  }
  const bj_output_t output = bj_get_output(solver.handle);
  expect(bj_get_result(solver.handle) == last.result && output.bjo_result == last.result,
         "the result is that of the last solve");
  expect(output.bjo_error == last.error, "the output has the error of the last solve");
  if (last.error == bje_no_error) {
    const long units = last.assumptions ? std::ssize(*last.assumptions) : 0;
    expect(
        output.bjo_num_vars == last.vars && output.bjo_num_ccls == std::ssize(last.clauses) - units,
        "the output has the size of the formula");
  }
  const char* const path = bj_get_solve_file_path(solver.handle);
  expect(path == nullptr ? !last.path : last.path == path, "only a file's solve has a path");
  check_error(solver);
  return result_name(last.result);
}

std::string check_model(api_solver& solver) {
  const solve_model& last = solver.last;
  const long* const given = bj_get_assig(solver.handle);
  expect((given != nullptr) == last.has_model, "only a satisfiable answer has a model");
  for (const long outside : {0L, last.vars + 1, -last.vars - 1}) {
    expect(bj_get_value(solver.handle, outside) == 0, "only a variable has a value");
  }
  if (given == nullptr) {
    expect(bj_get_value(solver.handle, 1) == 0, "only a model has values");
    return "none";
  }
  const number_list literals = borrow_list(solver, given);
  expect_model(last, literals);
  const std::map<long, long> used = dense_numbers(last.clauses);
  for (const long literal : literals) {
    expect(literal < 0 || used.contains(literal) || last.assumptions,
           "a variable in no clause is false");
    expect(bj_get_value(solver.handle, literal) == literal &&
               bj_get_value(solver.handle, -literal) == literal,
           "the values are those of the model");
  }
  return "model";
}

std::string check_core(api_solver& solver) {
  const solve_model& last = solver.last;
  const long* const given = bj_get_core(solver.handle);
  if (given == nullptr) {
    expect(!last.refuted_with("core"), "a core is there if it was asked for");
    solver.error = bje_wrong_state;
    return "none";
  }
  // A report shows the core, so it keeps one too.
  expect(last.refuted_with("core") || last.refuted_with("report"), "no core is left over");
  clause_list core;
  long before = 0;
  for (const long position : borrow_list(solver, given)) {
    expect(position > before && position <= std::ssize(last.clauses), "a core's positions ascend");
    core.push_back(last.clauses[position - 1]);
    before = position;
  }
  expect(!is_satisfiable(core), "a core is unsatisfiable");
  return "core";
}

void check_failed(const api_solver& solver) {
  const solve_model& last = solver.last;
  const long* const given = bj_get_failed(solver.handle);
  expect((given != nullptr) == (last.assumptions && last.result == bjr_no_satisf),
         "only a refutation of the added clauses has failed assumptions");
  if (given == nullptr) return;
  const number_list failed = list_at(given);
  const number_list& assumed = last.assumptions.value();
  for (const long literal : failed) {
    expect(std::ranges::count(assumed, literal) != 0, "only assumptions fail");
  }
  expect(!is_satisfiable({last.clauses.begin(), last.clauses.end() - std::ssize(assumed)}, failed),
         "the failed assumptions are refuted");
}

std::string check_count(api_solver& solver) {
  const solve_model& last = solver.last;
  const char* const given = bj_get_model_count(solver.handle);
  expect((given != nullptr) == last.has_count, "only a whole count or listing has a number");
  if (given == nullptr) return "none";
  const std::string count = given;
  expect((count == "0") == (last.result == bjr_no_satisf), "only a refuted formula counts 0");
  const std::optional<std::string> exact = exact_model_count(last.clauses, last.vars);
  if (!exact) return "large";
  expect(count == *exact, "the count is exact", count + " for " + *exact);
  return "exact";
}

void expect_sound_proof(const world& state, const solve_model& solved, const std::string& path) {
  const std::string formula = state.path("formula");
  testing::write_file(formula, dimacs_of(solved.clauses, solved.vars));
  const api_solver checker("");
  const bj_error_t error = bj_check_proof(checker.handle, formula.c_str(), path.c_str());
  expect(error == bje_no_error, "a proof checks", bj_get_error_message(checker.handle));
}

}  // namespace bj::sequences
