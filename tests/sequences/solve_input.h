#pragma once

#include <optional>
#include <string>

#include "tests/sequences/generator.h"
#include "tests/sequences/world.h"

namespace bj::sequences {

/// The clauses of a `solve` call as the library gets them: by the route of its argument `by`, with
/// `spare` more variables declared, and with the `flaw` if it has one that the route can carry.
class solve_input {
 public:
  static void draw(chooser& choose, call& made);
  solve_input(const world& state, const call& made, bool relaxed);

  bj_satisf_val_t solve(bj_solver_t handle);

  /// What reading it must give.
  bj_error_t error() const { return error_; }
  bool is_flawed() const { return !flaw_.empty(); }
  long vars() const { return vars_; }
  /// What bj_get_solve_file_path must give.
  std::optional<std::string> path() const;

 private:
  bj_satisf_val_t solve_literals(bj_solver_t handle);

  std::string route_;
  std::string flaw_;
  std::string path_;
  long declared_vars_;
  long declared_clauses_;
  number_list literals_;
  std::string text_;
  bj_error_t error_ = bje_no_error;
  long vars_;
};

}  // namespace bj::sequences
