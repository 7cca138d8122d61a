#include <algorithm>
#include <chrono>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>

#include "programs/ben_jose/answer.h"
#include "programs/ben_jose/model_printer.h"
#include "programs/ben_jose/output_paths.h"
#include "programs/ben_jose/progress.h"
#include "programs/ben_jose/setup.h"
#include "programs/ben_jose/stream_target.h"
#include "programs/common/signals.h"

namespace bj::programs {
namespace {

using ben_jose::result;

/// Fits a terminal, as other solvers' lines do.
constexpr long model_width = 78;

/// A file that backs an unsatisfiable answer.
struct evidence_file {
  std::optional<std::string> path;
  /// What the solve must keep for it.
  const char* option;
  std::function<bj_error_t(bj_solver_t, const char*)> write;
  /// Set if the solve itself is to write it, in that format.
  std::optional<bj_proof_format_t> streamed{};
  std::shared_ptr<stream_target> target{};
};

std::vector<evidence_file> evidence_files(const request& asked) {
  const auto proof_writer = [](bj_proof_format_t format) {
    return [format](bj_solver_t s, const char* path) { return bj_write_proof(s, path, format); };
  };
  const auto write_viewer = [&asked](bj_solver_t s, const char* path) {
    return bj_write_proof_viewer(s, path, asked.proof_file.value_or("").c_str());
  };
  const bj_proof_format_t drat = asked.binary_proofs ? bjf_binary_drat : bjf_drat;
  const bj_proof_format_t lrat = asked.binary_proofs ? bjf_binary_lrat : bjf_lrat;
  std::vector<evidence_file> files = {
      {asked.core_file, "core", bj_write_core},
      {asked.proof_file, "proof", proof_writer(bjf_json)},
      {asked.viewer_file, "proof", write_viewer},
      // Only DRAT that is written afterwards refutes the core as well as the formula.
      {asked.drat_file, "proof", proof_writer(drat),
       asked.core_file ? std::nullopt : std::optional(drat)},
      {asked.lrat_file, "proof", proof_writer(lrat), lrat},
  };
  std::erase_if(files, [](const evidence_file& file) { return !file.path; });
  // One reader may take several pipes in turn, or several outputs from one. So each pipe after the
  // first waits until those before it are written.
  bool pipe_before = false;
  for (evidence_file& file : files) {
    if (is_pipe_or_device(file.path) && std::exchange(pipe_before, true)) file.streamed.reset();
    if (!file.streamed) continue;
    file.target = std::make_shared<stream_target>(file.path.value());
    if (!file.target->takes_steps_early()) file.streamed.reset();
  }
  return files;
}

/// The library times each call. This makes one limit cover the calls after the solve too.
class time_budget {
 public:
  explicit time_budget(const ben_jose::solver& solver)
      : seconds_(std::stod(solver.option("time_limit"))) {}

  void give_rest_to(ben_jose::solver& solver) const {
    if (seconds_ == 0) return;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    solver.set_time_limit(std::max(seconds_ - spent.count(), least_seconds));
  }

 private:
  /// Since 0 would lift the limit.
  static constexpr double least_seconds = 1e-3;
  double seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Solves, and writes the evidence. If a limit cuts that short, the answer is unknown.
result solve_with_evidence(ben_jose::solver& solver, const request& asked) {
  std::vector<evidence_file> files = evidence_files(asked);
  for (const evidence_file& file : files) {
    if (file.streamed) {
      solver.stream_proof(file.path.value(), *file.streamed);
    } else {
      solver.set_option(file.option, "1");
    }
  }
  const progress_display progress(solver, asked);
  const time_budget budget(solver);
  result answer = result::unknown;
  try {
    answer = solve_input(solver, asked);
  } catch (const ben_jose::error& error) {
    // After bad input the old files stay, since the formula's name may have been a slip.
    if (error.code() != bje_file_cannot_write) throw;
    for (const evidence_file& file : files) {
      if (file.target) {
        file.target->remove_if_stale();
      } else {
        remove_stale_output(file.path);
      }
    }
    throw;
  }
  for (evidence_file& file : files) {
    file.target.reset();
    if (answer != result::unsatisfiable || !file.streamed) remove_stale_output(file.path);
  }
  if (answer != result::unsatisfiable) return answer;
  for (const evidence_file& file : files) {
    if (file.streamed) continue;
    budget.give_rest_to(solver);
    // A signal may have come too late to stop the call before.
    if (interrupt_on_signal::happened()) solver.interrupt();
    const bj_error_t error = file.write(solver.handle(), file.path.value().c_str());
    if (is_limit(error)) return result::unknown;
    solver.check(error);
  }
  return answer;
}

}  // namespace

exit_status solve_command(const request& asked) {
  check_output_paths(asked);
  ben_jose::solver solver = make_solver(asked, chosen_root(asked));
  if (solver.option("count") == "1") {
    throw std::invalid_argument("to count models, use ben-jose models --count");
  }
  if (!asked.procedure.empty()) solver.set_option("procedure", asked.procedure);
  if (asked.verbose) solver.set_option("trace_sets", "1");
  if (asked.report_file) solver.set_option("report", "1");
  if (asked.prepare) solver.check(asked.prepare(solver.handle()));
  result answer = result::unknown;
  {
    const interrupt_on_signal signals(solver.handle());
    answer = solve_with_evidence(solver, asked);
  }
  if (asked.report_file) {
    // The page of a run that met a limit is wanted too, and its size is bounded.
    solver.set_time_limit(0);
    solver.set_memory_limit(0);
    solver.write_report(*asked.report_file);
  }

  const exit_status status = announce(answer, solver, asked);
  if (status == satisfiable && !asked.no_model) {
    print_model(bj_get_assig(solver.handle()), solver.output().bjo_num_vars, model_width);
  }
  return status;
}

}  // namespace bj::programs
