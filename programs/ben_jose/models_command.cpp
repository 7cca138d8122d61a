#include <cstdio>
#include <limits>
#include <optional>

#include "programs/ben_jose/answer.h"
#include "programs/ben_jose/model_printer.h"
#include "programs/ben_jose/output_paths.h"
#include "programs/ben_jose/progress.h"
#include "programs/ben_jose/setup.h"
#include "programs/common/signals.h"

namespace bj::programs {

exit_status models_command(const request& asked) {
  ben_jose::solver solver = make_solver(asked, chosen_root(asked));
  check_output_paths(asked);
  // A listing shows its own progress.
  std::optional<progress_display> progress;
  if (asked.count) {
    solver.set_option("count", "1");
    progress.emplace(solver, asked);
  } else {
    solver.on_model([&solver](const long* literals) {
      print_model(literals, solver.output().bjo_num_vars, std::numeric_limits<long>::max());
      return std::ferror(stdout) != 0;
    });
  }
  const interrupt_on_signal signals(solver.handle());
  const ben_jose::result answer = solve_input(solver, asked);
  progress.reset();

  const char* const count = bj_get_model_count(solver.handle());
  if (count != nullptr && !asked.count && !asked.quiet) std::printf("c %s models\n", count);
  const exit_status status = announce(answer, solver, asked);
  if (count != nullptr && asked.count) std::puts(count);
  return status;
}

}  // namespace bj::programs
