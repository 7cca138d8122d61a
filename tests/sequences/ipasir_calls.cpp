// The calls of IPASIR.

#include <ipasir.h>

#include <algorithm>
#include <cstdint>

#include "tests/sequences/call_table.h"
#include "tests/sequences/judge.h"

namespace bj::sequences {
namespace {

/// Variables that switch whole formulas on when they are assumed false. Without them a solver
/// would soon be unsatisfiable for good.
constexpr std::array<long, 4> selectors = {1001, 1002, 1003, INT32_MAX};

long draw_literal(chooser& choose) { return (1 + choose.below(12)) * choose.among({1, -1}); }

void draw_init(chooser& choose, call& made) { made.set("root", choose.below(3)); }

std::string run_init(world& state, const call& made) {
  const std::string root = state.root(made.number("root"));
  state.ipasir_solvers.at(made.slot) = std::make_unique<ipasir_solver>(root);
  return root.empty() ? "memory" : "disk";
}

std::string run_ipasir_release(world& state, const call& made) {
  state.ipasir_solvers.at(made.slot).reset();
  return "done";
}

void add_number(ipasir_solver& solver, long literal) {
  ipasir_add(solver.handle, static_cast<std::int32_t>(literal));
  if (literal == INT32_MIN) {
    solver.spoiled = true;
    solver.answer = 0;
  } else if (literal != 0) {
    solver.open_clause.push_back(literal);
  } else {
    solver.clauses.push_back(solver.open_clause);
    solver.open_clause.clear();
  }
}

void draw_clauses(chooser& choose, call& made) {
  if (made.number("hard") == 0 && choose.one_in(2)) {
    made.clauses.resize(1 + choose.below(6));
    for (number_list& clause : made.clauses) {
      clause.resize(choose.among({1, 2, 2, 3, 3, 3, 4}));
      for (long& literal : clause) literal = draw_literal(choose);
    }
    return;
  }
  made.clauses = choose.formula(made);
  if (choose.one_in(5)) return;
  const long selector = choose.among(selectors);
  for (number_list& clause : made.clauses) clause.push_back(selector);
}

std::string run_clauses(world& state, const call& made) {
  ipasir_solver& solver = state.ipasir(made);
  for (const number_list& clause : made.clauses) {
    for (const long literal : clause) add_number(solver, literal);
    add_number(solver, 0);
  }
  return "done";
}

void draw_open(chooser& choose, call& made) {
  made.set("literal", choose.one_in(8) ? INT32_MIN : draw_literal(choose));
}

std::string run_open(world& state, const call& made) {
  add_number(state.ipasir(made), made.number("literal"));
  return "done";
}

void draw_assume(chooser& choose, call& made) {
  number_list& literals = made.clauses.emplace_back(1 + choose.below(4));
  for (long& literal : literals) {
    literal = !choose.one_in(3) ? -choose.among(selectors) : draw_literal(choose);
  }
}

std::string run_assume(world& state, const call& made) {
  ipasir_solver& solver = state.ipasir(made);
  for (const number_list& literals : made.clauses) {
    for (const long literal : literals) {
      ipasir_assume(solver.handle, static_cast<std::int32_t>(literal));
      solver.assumptions.push_back(literal);
    }
  }
  return "done";
}

std::string check_answer(const ipasir_solver& solver) {
  clause_list required = solver.solved_clauses;
  for (const long literal : solver.solved_assumptions) required.push_back({literal});
  std::map<long, long> vars = dense_numbers(required);
  // One that the solver has most likely never seen.
  vars.try_emplace(999);
  number_list values;
  number_list failed;
  for (const auto& [var, dense] : vars) {
    const auto positive = static_cast<std::int32_t>(var);
    const std::int32_t value = ipasir_val(solver.handle, positive);
    expect(std::abs(value) == (solver.answer == 10 ? var : 0), "only the answer 10 has values");
    expect(ipasir_val(solver.handle, -positive) == value, "both signs give the true literal");
    values.push_back(value);
    for (const std::int32_t literal : {positive, -positive}) {
      if (ipasir_failed(solver.handle, literal) == 0) continue;
      expect(solver.answer == 20, "only the answer 20 has failed assumptions");
      expect(std::ranges::count(solver.solved_assumptions, literal) != 0, "only assumptions fail");
      failed.push_back(literal);
    }
  }
  if (solver.answer == 10) expect(is_satisfied(required, values), "the values are a model");
  if (solver.answer == 20) {
    expect(!is_satisfiable(solver.solved_clauses, failed), "the failed assumptions are refuted");
  }
  return std::to_string(solver.answer) + (failed.empty() ? "" : "_with_failed");
}

void check_learned(const ipasir_solver& solver) {
  // The oracle starts afresh for each, so a long search gets only a sample.
  const std::size_t stride = 1 + solver.learned.size() / 6;
  for (std::size_t index = 0; index < solver.learned.size(); ++index) {
    number_list clause = solver.learned[index];
    expect(std::ssize(clause) <= solver.longest_learned.value_or(-1),
           "only the learned clauses come that were asked for");
    if (index % stride != 0) continue;
    for (long& literal : clause) literal = -literal;
    expect(!is_satisfiable(solver.clauses, clause), "a learned clause follows from the formula");
  }
}

std::string run_ipasir_solve(world& state, const call& made) {
  ipasir_solver& solver = state.ipasir(made);
  solver.terminate_calls = 0;
  solver.learned.clear();
  solver.answer = ipasir_solve(solver.handle);
  solver.solved_clauses = solver.clauses;
  solver.solved_assumptions = std::exchange(solver.assumptions, {});

  expect(solver.terminate_calls <= solver.terminate_at, "a solve ends when it is told to");
  const bool terminated = solver.terminate_at != 0 && solver.terminate_calls >= solver.terminate_at;
  int due = 0;
  if (!solver.spoiled && solver.open_clause.empty() && !(terminated && solver.answer == 0)) {
    due = is_satisfiable(solver.clauses, solver.solved_assumptions) ? 10 : 20;
  }
  expect(solver.answer == due,
         "the answer is " + std::to_string(due) + ", not " + std::to_string(solver.answer));
  check_learned(solver);
  const std::string outcome = check_answer(solver);
  if (terminated && due == 0) return "terminated";
  return solver.learned.empty() ? outcome : "learned";
}

std::string run_ipasir_read(world& state, const call& made) {
  return check_answer(state.ipasir(made));
}

int on_terminate(void* data) {
  ipasir_solver& solver = *static_cast<ipasir_solver*>(data);
  return ++solver.terminate_calls >= solver.terminate_at ? 1 : 0;
}

void draw_terminate(chooser& choose, call& made) { made.set("at", choose.among({0, 0, 1, 2, 3})); }

std::string run_terminate(world& state, const call& made) {
  ipasir_solver& solver = state.ipasir(made);
  solver.terminate_at = made.number("at");
  ipasir_set_terminate(solver.handle, &solver, solver.terminate_at == 0 ? nullptr : on_terminate);
  return "done";
}

void on_learn(void* data, std::int32_t* clause) {
  number_list& copy = static_cast<ipasir_solver*>(data)->learned.emplace_back();
  while (*clause != 0) copy.push_back(*clause++);
}

void draw_learn(chooser& choose, call& made) {
  made.set("longest", choose.among({0, 1, 3, 100, 100}));
  if (choose.one_in(5)) made.set("remove", 1);
}

std::string run_learn(world& state, const call& made) {
  ipasir_solver& solver = state.ipasir(made);
  const auto longest = static_cast<int>(made.number("longest"));
  const bool remove = made.number("remove") != 0;
  ipasir_set_learn(solver.handle, &solver, longest, remove ? nullptr : on_learn);
  solver.longest_learned = remove ? std::nullopt : std::optional<long>(longest);
  return "done";
}

}  // namespace

std::vector<call_kind> ipasir_calls() {
  return {
      {"ipasir_init", 2, draw_init, run_init},
      {"ipasir_release", 1, nullptr, run_ipasir_release},
      {"ipasir_add", 8, draw_clauses, run_clauses},
      {"ipasir_add_literal", 1, draw_open, run_open},
      {"ipasir_assume", 3, draw_assume, run_assume},
      {"ipasir_solve", 10, nullptr, run_ipasir_solve,
       "ipasir_add 0\n ipasir_assume 0\n ipasir_solve 0"},
      {"ipasir_read", 3, nullptr, run_ipasir_read},
      {"ipasir_terminate", 1, draw_terminate, run_terminate,
       "ipasir_terminate 0\n ipasir_add 0 hard=1\n ipasir_assume 0\n ipasir_solve 0\n"
       "ipasir_terminate 0 at=0\n ipasir_solve 0"},
      {"ipasir_learn", 2, draw_learn, run_learn,
       "ipasir_learn 0\n ipasir_add 0 hard=1\n ipasir_assume 0\n ipasir_solve 0"},
  };
}

}  // namespace bj::sequences
