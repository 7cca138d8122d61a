// Making solvers, and giving them formulas.

#include <cstdio>

#include "api/handle.h"
#include "library/compat/result_string.h"
#include "library/io/dimacs.h"

using namespace bj;
using namespace bj::api;

namespace {

bj_solver_t create(const char* root) noexcept {
  try {
    return new handle(root == nullptr ? std::nullopt : std::optional<std::string>(root));
  } catch (...) {
    return nullptr;
  }
}

/// Arguments are checked inside `read`, so that a bad one replaces the last solve as bad input
/// does.
template <class reader>
bj_satisf_val_t solve(bj_solver_t s, const char* name, bool is_file, reader read) noexcept {
  return attempt_solve(s, [&](handle& self) { self.engine.solve({name, is_file, read}); });
}

solve_record parsed_or_error(const char* text) {
  try {
    return record_with(parse_result_string(required(text, "the result string")));
  } catch (...) {
    solve_record record;
    record.result = outcome::error;
    record.fault = current_failure({});
    return record;
  }
}

}  // namespace

const char* bj_version() { return BJ_VERSION; }

bj_solver_t bj_solver_create(const char* root) { return root == nullptr ? nullptr : create(root); }

bj_solver_t bj_solver_create_in_memory() { return create(nullptr); }

void bj_solver_release(bj_solver_t s) { delete static_cast<handle*>(s); }

void bj_restart(bj_solver_t s) {
  attempt(s, [](handle& self) {
    self.engine.restart();
    self.follow_findings();
  });
}

void bj_parse_result_string(bj_solver_t s, const char* text) {
  attempt(s, [text](handle& self) {
    self.engine.restore(parsed_or_error(text));
    self.follow_findings();
  });
}

const char* bj_get_database_path(bj_solver_t s) {
  return query_text(s, [](handle& self) { return text_or_null(self.engine.root()); });
}

void bj_print_paths(bj_solver_t s) {
  if (s == nullptr) return;
  if (const char* const root = bj_get_database_path(s)) {
    std::printf("ROOT_DIR=%s\nSKELETON_DIR=%s/SKELETON\n", root, root);
  }
  if (const char* const file = bj_get_solve_file_path(s)) std::printf("FILE_PATH=%s\n", file);
  if (const char* const proof = bj_get_last_proof_path(s)) {
    std::printf("LAST_PROOF_PATH=%s\n", proof);
  }
}

bj_satisf_val_t bj_solve_file(bj_solver_t s, const char* path) {
  return query(s, bjr_error, [s, path](handle&) {
    // A copy, since `path` may be the last solve's, which is about to go.
    const std::string copy = path == nullptr ? "" : path;
    return solve(s, copy.c_str(), path != nullptr, [&](const read_options& how, watchdog& guard) {
      required(path, "the path");
      return read_dimacs_file(copy, how, guard);
    });
  });
}

bj_satisf_val_t bj_solve_data(bj_solver_t s, long size, const char* text) {
  return solve(s, "<data>", false, [=](const read_options& how, watchdog& guard) {
    return read_dimacs_memory({text, array_at(text, size).size()}, how, guard);
  });
}

bj_satisf_val_t bj_solve_literals(bj_solver_t s, long vars, long clauses, long size, long* lits) {
  return solve(s, "<literals>", false, [=](const read_options& how, watchdog& guard) {
    return read_literals(vars, clauses, array_at(lits, size), how, guard);
  });
}

bj_satisf_val_t bj_solve_descriptor(bj_solver_t s, int descriptor, const char* name) {
  return solve(s, name == nullptr ? "<input>" : name, false,
               [descriptor](const read_options& how, watchdog& guard) {
                 return read_dimacs_descriptor(descriptor, how, guard);
               });
}
