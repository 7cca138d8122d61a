// bj-batch-solver, and with the debug library bj-solver-debug.

#include <ben_jose.hpp>
#include <cstdio>

#include "programs/batch/batch_files.h"
#include "programs/batch/batch_report.h"
#include "programs/batch/batch_request.h"
#include "programs/batch/batch_testing.h"
#include "programs/batch/batch_workers.h"
#include "programs/common/proof_viewer.h"
#include "programs/common/signals.h"

namespace bj::programs {
namespace {

std::vector<bj_solver_t> handles_of(const std::vector<ben_jose::solver>& solvers) {
  std::vector<bj_solver_t> handles;
  handles.reserve(solvers.size());
  for (const ben_jose::solver& solver : solvers) handles.push_back(solver.handle());
  return handles;
}

bool solve_all(const batch_request& asked) {
  const std::vector<std::string> paths = formula_paths(asked.file);
  std::vector<ben_jose::solver> solvers = make_solvers(asked, paths.size());
  ben_jose::solver& first = solvers.front();
  if (asked.compares()) adopt_earlier_results(paths, asked.results_path());
  batch_report report(asked, paths);

  const interrupt_on_signal signals(handles_of(solvers));
  std::puts(bj_get_result_titles_string(first.handle()));
  solve_batch(solvers, asked, paths, report);
  report.conclude(bj_get_database_path(first.handle()));
  if (!report.last_proof().empty()) {
    // A solver that was idle at Ctrl-C still holds the interrupt, which would stop the writing.
    bj_restart(first.handle());
    std::printf("VIEWER_PATH=%s\n", write_root_viewer(first, report.last_proof()).c_str());
  }
  return report.all_well();
}

bool run(int argc, char** argv) {
  const batch_request asked = parse_batch_request(argc, argv);
  if (asked.help) print_batch_help(argv[0]);
  if (asked.version) std::printf("Ben-Jose %s\n", bj_version());
  if (asked.help || asked.version) return true;
  if (asked.print_paths) bj_print_paths(ben_jose::solver(asked.root).handle());
  return asked.file.empty() || solve_all(asked);
}

}  // namespace
}  // namespace bj::programs

int main(int argc, char** argv) {
  try {
    return bj::programs::run(argc, argv) ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
    return 1;
  }
}
