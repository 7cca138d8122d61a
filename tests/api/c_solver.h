#pragma once

#include <ben_jose.h>

#include <string>
#include <vector>

#include "library/io/dimacs_writer.h"
#include "programs/generate/families.h"

namespace bj::testing {

/// Owns a handle and passes for it, so that tests make the C calls themselves.
class c_solver {
 public:
  c_solver() : handle_(bj_solver_create_in_memory()) {}
  explicit c_solver(const std::string& root) : handle_(bj_solver_create(root.c_str())) {}
  c_solver(const c_solver&) = delete;
  c_solver& operator=(const c_solver&) = delete;
  ~c_solver() { bj_solver_release(handle_); }

  operator bj_solver_t() const { return handle_; }
  bj_satisf_val_t solve(const std::string& text) const {
    return bj_solve_data(handle_, static_cast<long>(text.size()), text.data());
  }

 private:
  bj_solver_t handle_;
};

inline std::vector<long> up_to_zero(const long* numbers) {
  std::vector<long> list;
  while (numbers != nullptr && *numbers != 0) list.push_back(*numbers++);
  return list;
}

inline std::string pigeonhole(long holes, std::uint64_t seed = 1) {
  return to_dimacs(generate::make_formula("php", {holes}, {.seed = seed}));
}

}  // namespace bj::testing
