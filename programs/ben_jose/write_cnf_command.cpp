#include "programs/ben_jose/commands.h"
#include "programs/ben_jose/output_paths.h"
#include "programs/ben_jose/setup.h"

namespace bj::programs {

exit_status write_cnf_command(const request& asked) {
  check_output_paths(asked);
  ben_jose::solver solver = make_solver(asked, std::nullopt);
  solver.add_file(asked.file == "-" ? "/dev/stdin" : asked.file);
  solver.write_clauses(asked.cnf_file.value());
  return success;
}

}  // namespace bj::programs
