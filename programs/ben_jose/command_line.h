#pragma once

#include <ben_jose.h>

#include <functional>
#include <string>

namespace bj::programs {

/// What tells apart the programs that have the command line of ben-jose.
struct program {
  std::string name;
  std::string summary;
  /// See request::prepare. It may be empty.
  std::function<bj_error_t(bj_solver_t)> prepare{};  // NOLINT(*-member-init)
};

/// Does what the arguments ask for, reports any failure, and returns the exit status.
int run_command_line(const program& self, int argc, char** argv);

/// Suits the process's allocator to solving. run_command_line() calls it.
void tune_allocator();

}  // namespace bj::programs
