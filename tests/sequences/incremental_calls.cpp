// The formula that is given clause by clause, and the calls that make reasons minimal.

#include <algorithm>

#include "tests/sequences/call_table.h"
#include "tests/sequences/callbacks.h"
#include "tests/sequences/judge.h"
#include "tests/sequences/result_checks.h"
#include "tests/sequences/solve_calls.h"

namespace bj::sequences {
namespace {

/// Variables that switch whole formulas on when they are assumed.
constexpr std::array<long, 3> switches = {301, 302, 303};
/// The oracle is asked once for each clause of a minimal core.
constexpr std::size_t most_minimized = 150;

number_list draw_literals(chooser& choose) {
  number_list literals(choose.below(7));
  for (long& literal : literals) {
    literal =
        choose.one_in(2) ? choose.among(switches) : (1 + choose.below(9)) * choose.among({1, -1});
  }
  return literals;
}

void draw_added(chooser& choose, call& made) {
  made.clauses = choose.formula(made);
  made.set("together", choose.below(2));
  if (choose.one_in(6)) return;
  const long guard = choose.among(switches);
  for (number_list& clause : made.clauses) clause.push_back(-guard);
}

void note_variables(api_solver& solver, const clause_list& lists) {
  solver.added_vars = std::max(solver.added_vars, largest_variable(lists));
}

std::string run_add(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  number_list all;
  for (const number_list& clause : made.clauses) {
    if (made.number("together") == 0) {
      solver.settle(bj_add_clause(solver.handle, std::ssize(clause), clause.data()), bje_no_error);
    } else {
      all.insert(all.end(), clause.begin(), clause.end());
      all.push_back(0);
    }
  }
  solver.settle(bj_add_clauses(solver.handle, std::ssize(all), all.data()), bje_no_error);
  solver.added.insert(solver.added.end(), made.clauses.begin(), made.clauses.end());
  note_variables(solver, made.clauses);
  expect(bj_get_num_clauses(solver.handle) == std::ssize(solver.added) &&
             bj_get_num_vars(solver.handle) == solver.added_vars,
         "the formula has what was added");
  return "done";
}

std::string run_add_bad(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const number_list numbers = {900, 0, 901, 1L << 31, 0};
  solver.settle(bj_add_clause(solver.handle, 2, numbers.data()), bje_bad_argument);
  solver.settle(bj_add_clauses(solver.handle, 3, numbers.data()), bje_bad_argument);
  return solver.settle(bj_add_clauses(solver.handle, 5, numbers.data()), bje_bad_argument);
}

std::string run_clear(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  solver.added.clear();
  solver.added_vars = 0;
  solver.can_minimize_failed = false;
  return solver.settle(bj_clear_clauses(solver.handle), bje_no_error);
}

void draw_list(chooser& choose, call& made) { made.clauses = {draw_literals(choose)}; }

number_list list_of(const call& made) {
  return made.clauses.empty() ? number_list() : made.clauses.front();
}

std::string run_phases(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const number_list phases = list_of(made);
  note_variables(solver, {phases});
  return solver.settle(bj_set_phases(solver.handle, std::ssize(phases), phases.data()),
                       bje_no_error);
}

std::string run_assuming(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const number_list assumed = list_of(made);
  solve_model asked;
  asked.clauses = solver.added;
  for (const long literal : assumed) asked.clauses.push_back({literal});
  asked.vars = std::max(solver.added_vars, largest_variable({assumed}));
  asked.assumptions = assumed;
  std::string outcome = make_solve(state, solver, std::move(asked), bje_no_error, [&] {
    note_variables(solver, {assumed});
    return bj_solve_assuming(solver.handle, std::ssize(assumed), assumed.data());
  });
  if (outcome != "skipped") solver.can_minimize_failed = solver.last.result == bjr_no_satisf;
  return outcome;
}

/// `members` and `rest` together have no model.
void expect_each_needed(const clause_list& members, const clause_list& rest) {
  for (std::size_t left_out = 0; left_out < members.size(); ++left_out) {
    clause_list others = members;
    others.erase(others.begin() + static_cast<long>(left_out));
    others.insert(others.end(), rest.begin(), rest.end());
    expect(is_satisfiable(others), "nothing can go from what is minimal");
  }
}

std::string run_minimize_failed(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const bj_error_t due = solver.can_minimize_failed ? bje_no_error : bje_wrong_state;
  const bj_error_t error =
      long_call(solver, due, stoppable::perhaps, [&] { return bj_minimize_failed(solver.handle); });
  if (!solver.can_minimize_failed) return bj_error_str(error);
  const number_list failed = list_at(bj_get_failed(solver.handle));
  // Clauses that were added since the solve count too.
  expect(!is_satisfiable(solver.added, failed), "what is left of the assumptions still fails");
  if (error != bje_no_error) return bj_error_str(error);
  clause_list units;
  for (const long literal : failed) units.push_back({literal});
  expect_each_needed(units, solver.added);
  return failed.empty() ? "empty" : "failed";
}

std::string run_minimize_core(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const solve_model& last = solver.last;
  const bool has_core = last.refuted_with("core") || last.refuted_with("report");
  if (has_core && list_at(bj_get_core(solver.handle)).size() > most_minimized) return "skipped";
  solver.last.lent.clear();
  const bj_error_t error =
      long_call(solver, has_core ? bje_no_error : bje_wrong_state, stoppable::perhaps,
                [&] { return bj_minimize_core(solver.handle); });
  if (has_core) check_core(solver);
  if (error != bje_no_error) return bj_error_str(error);
  clause_list core;
  for (const long position : list_at(bj_get_core(solver.handle)))
    core.push_back(last.clauses[position - 1]);
  expect_each_needed(core, {});
  return "core";
}

}  // namespace

std::vector<call_kind> incremental_calls() {
  return {
      {"add_clauses", 8, draw_added, run_add},
      {"add_bad_clauses", 1, nullptr, run_add_bad},
      {"clear_clauses", 2, nullptr, run_clear},
      {"set_phases", 2, draw_list, run_phases},
      {"solve_assuming", 14, draw_list, run_assuming, "add_clauses 0\n solve_assuming 0"},
      {"minimize_failed", 4, nullptr, run_minimize_failed,
       "add_clauses 0\n solve_assuming 0\n minimize_failed 0"},
      {"minimize_core", 3, nullptr, run_minimize_core,
       "set_option 0 name=core value=1\n solve 0\n minimize_core 0"},
  };
}

}  // namespace bj::sequences
