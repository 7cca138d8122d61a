#include <cstdio>
#include <optional>
#include <string_view>

#include "programs/ben_jose/answer.h"
#include "programs/ben_jose/model_printer.h"
#include "programs/ben_jose/output_paths.h"
#include "programs/ben_jose/output_target.h"
#include "programs/ben_jose/progress.h"
#include "programs/ben_jose/setup.h"
#include "programs/common/signals.h"

namespace bj::programs {
namespace {

/// The lines that the model counting competition asks for.
void print_competition_lines(bj_solver_t handle) {
  const std::string_view type = bj_get_model_count_type(handle);
  const std::string_view exact = bj_get_exact_model_count(handle);
  const char* notation = type.ends_with("wmc") ? "float" : "int";
  if (exact.find('/') != exact.npos) notation = "frac";
  std::printf("c s type %s\n", bj_get_model_count_type(handle));
  std::printf("c s %slog10-estimate %.15g\n", exact.starts_with('-') ? "neg" : "",
              bj_get_model_count_log10(handle));
  std::printf("c s exact arb %s %s\n", notation, bj_get_exact_model_count(handle));
}

}  // namespace

exit_status models_command(const request& asked) {
  output_target stats(asked.stats_file);
  ben_jose::solver solver = make_solver(asked, chosen_root(asked));
  check_output_paths(asked);
  // A listing shows its own progress.
  std::optional<progress_display> progress;
  if (asked.count) {
    solver.set_option("count", "1");
    progress.emplace(solver, asked);
  } else {
    solver.on_model([](const long* literals) {
      print_listed_model(literals);
      return std::ferror(stdout) != 0;
    });
  }
  const time_budget budget(solver);
  const interrupt_on_signal signals(solver.handle());
  const ben_jose::result answer = solve_input(solver, asked);
  progress.reset();

  const char* const count = bj_get_model_count(solver.handle());
  if (count != nullptr && !asked.count && !asked.quiet) std::printf("c %s models\n", count);
  write_stats(solver, stats, budget);
  print_summary(solver, asked);
  const exit_status status = announce(answer, solver, asked);
  if (count == nullptr || !asked.count) return status;
  if (!asked.quiet) print_competition_lines(solver.handle());
  std::puts(count);
  return status;
}

}  // namespace bj::programs
