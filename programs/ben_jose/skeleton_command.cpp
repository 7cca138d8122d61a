#include <cstdio>

#include "programs/ben_jose/commands.h"
#include "programs/ben_jose/setup.h"
#include "programs/common/signals.h"

namespace bj::programs {
namespace {

bj_error_t call(bj_solver_t handle, const request& asked) {
  switch (asked.upkeep) {
    case upkeep_action::verify:
      return bj_skeleton_verify(handle, asked.prove);
    case upkeep_action::export_tree:
      return bj_skeleton_export(handle, asked.path.c_str());
    case upkeep_action::import_path:
      return bj_skeleton_import(handle, asked.path.c_str(), asked.trust);
    case upkeep_action::prune:
      return bj_skeleton_prune(handle, asked.max_megabytes, asked.unused_days);
    default:
      return bj_skeleton_stats(handle);
  }
}

}  // namespace

exit_status skeleton_command(const request& asked) {
  const ben_jose::solver solver = make_solver(asked, chosen_root(asked));
  bj_solver_t const handle = solver.handle();
  const interrupt_on_signal signals(handle);
  const bj_error_t error = call(handle, asked);
  for (long index = 0; const char* const name = bj_get_figure_name(handle, index); ++index) {
    std::printf("%s %ld\n", name, bj_get_figure(handle, name));
  }
  // The faults have been printed already.
  if (error == bje_faults_found) return failure;
  solver.check(error);
  return success;
}

}  // namespace bj::programs
