#include <cstdio>

#include "programs/ben_jose/commands.h"
#include "programs/ben_jose/setup.h"

namespace bj::programs {

exit_status check_command(const request& asked) {
  const ben_jose::solver solver = make_solver(asked, std::nullopt);
  const auto file = [](const std::string& path) {
    return path == "-" ? "/dev/stdin" : path.c_str();
  };
  const bj_error_t error = bj_check_proof(solver.handle(), file(asked.file), file(asked.path));
  std::puts(error == bje_no_error ? "s VERIFIED" : "s NOT VERIFIED");
  std::fflush(stdout);
  solver.check(error);
  return success;
}

}  // namespace bj::programs
