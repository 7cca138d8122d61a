// The formula that is given clause by clause, and its solves under assumptions.

#include "api/handle.h"
#include "library/io/dimacs_writer.h"
#include "library/io/whole_file.h"

using namespace bj;
using namespace bj::api;

bj_error_t bj_add_clause(bj_solver_t s, long size, const long* literals) {
  return attempt(
      s, [=](handle& self) { self.engine.change_formula().add_clause(array_at(literals, size)); });
}

bj_error_t bj_add_clauses(bj_solver_t s, long size, const long* literals) {
  return attempt(
      s, [=](handle& self) { self.engine.change_formula().add_clauses(array_at(literals, size)); });
}

bj_error_t bj_add_file(bj_solver_t s, const char* path) {
  return attempt(
      s, [path](handle& self) { self.engine.add_file(required(path, "the path")); }, path);
}

bj_error_t bj_clear_clauses(bj_solver_t s) {
  return attempt(s, [](handle& self) { self.engine.clear_formula(); });
}

long bj_get_num_vars(bj_solver_t s) {
  return query(s, -1L, [](handle& self) { return self.engine.formula().num_vars(); });
}

long bj_get_num_clauses(bj_solver_t s) {
  return query(s, -1L, [](handle& self) { return long{self.engine.formula().clauses().size()}; });
}

bj_satisf_val_t bj_solve_assuming(bj_solver_t s, long size, const long* assumptions) {
  return attempt_solve(s, [=](handle& self) {
    // A copy, since they may be the last solve's model or failed assumptions, which are about to
    // go.
    std::vector<long> copy;
    if (assumptions != nullptr && size > 0) copy.assign(assumptions, assumptions + size);
    self.engine.solve_assuming(
        [&] { return std::span(copy).first(array_at(assumptions, size).size()); });
  });
}

bj_error_t bj_write_clauses(bj_solver_t s, const char* path, long size, const long* assumptions) {
  return run_limited(s, [=](handle& self, watchdog& guard) {
    const instance whole = self.engine.formula().with_units(array_at(assumptions, size), guard);
    write_whole_file(required(path, "the path"), guard,
                     [&](std::ostream& out) { write_clauses(out, whole); });
  });
}

const long* bj_get_failed(bj_solver_t s) {
  return query<const long*>(s, nullptr, [](handle& self) {
    const std::optional<std::vector<long>>& failed = self.engine.findings().failed;
    return failed ? failed->data() : nullptr;
  });
}

bj_error_t bj_minimize_failed(bj_solver_t s) {
  return attempt(s, [](handle& self) { self.engine.minimize_failed(); });
}

bj_error_t bj_set_phases(bj_solver_t s, long size, const long* literals) {
  return attempt(s, [=](handle& self) {
    incremental_formula& formula = self.engine.change_formula();
    const std::vector<quanton> phases = formula.internal(array_at(literals, size));
    if (phases.empty()) return formula.search().clear_phases();
    formula.search().set_phases(phases);
  });
}
