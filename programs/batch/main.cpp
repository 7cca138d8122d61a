// bj-batch-solver, and with the debug library bj-solver-debug.

#include <ben_jose.hpp>
#include <cstdio>

#include "programs/batch/batch_files.h"
#include "programs/batch/batch_request.h"
#include "programs/batch/batch_summary.h"
#include "programs/common/proof_viewer.h"
#include "programs/common/signals.h"

namespace bj::programs {
namespace {

constexpr double kilobytes_per_megabyte = 1024;

ben_jose::solver make_solver(const batch_request& asked) {
  ben_jose::solver solver(asked.root);
  bj_solver_t const handle = solver.handle();
  bj_set_param_char(handle, bjp_only_deduc, static_cast<char>(asked.only_deduce));
  bj_set_param_char(handle, bjp_write_proofs, static_cast<char>(asked.write_proofs));
  bj_set_param_char(handle, bjp_as_release, static_cast<char>(asked.as_release));
  bj_set_param_char(handle, bjp_test_result, static_cast<char>(asked.test && !asked.test_save));
  solver.set_memory_limit(asked.memory_kilobytes / kilobytes_per_megabyte);
  solver.on_message([](bj_message_kind_t kind, const char* text) {
    const bool warning = kind == bjm_warning;
    std::fprintf(warning ? stderr : stdout, "%s%s\n", warning ? "warning: " : "", text);
  });
  return solver;
}

/// Prints what went wrong with the last solve. False if it should fail the batch.
bool report_trouble(bj_solver_t handle, const batch_request& asked, const std::string& path) {
  const bj_output_t output = bj_get_output(handle);
  if (output.bjo_error == bje_no_error) return true;
  const char* const message = bj_get_error_message(handle);
  const bool had_an_answer = asked.test && std::ifstream(path + ".test").is_open();
  if (had_an_answer || output.bjo_error == bje_test_failed) {
    std::printf("TEST_FAILED %s\n", message);
    return false;
  }
  std::fprintf(stderr, "%s\n", message);
  if (output.bjo_error == bje_internal) std::fputs(bj_get_error_stack_str(handle), stderr);
  return output.bjo_result == bjr_unknown_satisf;
}

bool solve_all(ben_jose::solver& solver, const batch_request& asked) {
  bj_solver_t const handle = solver.handle();
  const std::vector<std::string> paths = formula_paths(asked.file);
  const std::string results_path = asked.file + "_results.log";
  if (asked.test && !asked.test_save) adopt_earlier_results(paths, results_path);
  log_file results(results_path);
  log_file stats(asked.file + "_stats.log");

  const interrupt_on_signal signals(handle);
  std::vector<bj_output_t> outputs;
  std::string last_proof;
  bool all_well = true;
  std::puts(bj_get_result_titles_string(handle));
  for (const std::string& path : paths) {
    if (interrupt_on_signal::happened()) break;

    bj_solve_file(handle, path.c_str());
    outputs.push_back(bj_get_output(handle));
    if (const char* const proof = bj_get_last_proof_path(handle)) last_proof = proof;
    const std::string line = bj_get_result_string(handle) + std::string("\n");
    results.add(line);
    if (asked.test_save && outputs.back().bjo_error == bje_no_error)
      log_file(path + ".test").add(line);
    std::puts(bj_get_result_string(handle));
    std::fflush(stdout);
    all_well &= report_trouble(handle, asked, path);
  }

  std::string summary = batch_summary(outputs) + "ROOT_DIR=" + bj_get_database_path(handle) + '\n';
  if (!last_proof.empty()) summary += "LAST_PROOF_PATH=" + last_proof + '\n';
  std::fputs(summary.c_str(), stdout);
  stats.add(summary);
  if (!last_proof.empty()) {
    std::printf("VIEWER_PATH=%s\n", write_root_viewer(solver, last_proof).c_str());
  }
  return all_well && outputs.size() == paths.size();
}

bool run(int argc, char** argv) {
  const batch_request asked = parse_batch_request(argc, argv);
  if (asked.help) print_batch_help(argv[0]);
  if (asked.version) std::printf("Ben-Jose %s\n", bj_version());
  if (asked.help || asked.version) return true;
  ben_jose::solver solver = make_solver(asked);
  if (asked.print_paths) bj_print_paths(solver.handle());
  return asked.file.empty() || solve_all(solver, asked);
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
