#include <array>
#include <cstdio>
#include <functional>
#include <stdexcept>
#include <utility>

#include "programs/ben_jose/answer.h"
#include "programs/ben_jose/model_printer.h"
#include "programs/ben_jose/output_paths.h"
#include "programs/ben_jose/output_target.h"
#include "programs/ben_jose/progress.h"
#include "programs/ben_jose/setup.h"

namespace bj::programs {
namespace {

using ben_jose::result;

/// A file that backs an unsatisfiable answer.
struct evidence_file {
  output_target target;
  /// What the solve must keep for it.
  const char* option;
  std::function<bj_error_t(bj_solver_t, const char*)> write;
  /// Set if the solve itself is to write it, in that format.
  std::optional<bj_proof_format_t> streamed{};  // NOLINT(*-member-init)
};
using evidence_files = std::array<evidence_file, 5>;

evidence_files evidence_for(const request& asked) {
  const auto proof_writer = [](bj_proof_format_t format) {
    return [format](bj_solver_t s, const char* path) { return bj_write_proof(s, path, format); };
  };
  const auto write_viewer = [&asked](bj_solver_t s, const char* path) {
    return bj_write_proof_viewer(s, path, asked.proof_file.value_or("").c_str());
  };
  const bj_proof_format_t drat = asked.binary_drat ? bjf_binary_drat : bjf_drat;
  const bj_proof_format_t lrat = asked.binary_lrat ? bjf_binary_lrat : bjf_lrat;
  return {{
      {output_target(asked.core_file), "core", bj_write_core},
      {output_target(asked.proof_file), "proof", proof_writer(bjf_json)},
      {output_target(asked.viewer_file), "proof", write_viewer},
      // Only DRAT that is written afterwards refutes the core as well as the formula.
      {output_target(asked.drat_file), "proof", proof_writer(drat),
       asked.core_file ? std::nullopt : std::optional(drat)},
      {output_target(asked.lrat_file), "proof", proof_writer(lrat), lrat},
  }};
}

void request_evidence(ben_jose::solver& solver, evidence_files& files) {
  // One reader may take several pipes in turn, or several outputs from one. So each pipe after the
  // first waits until those before it are written.
  bool pipe_before = false;
  for (evidence_file& file : files) {
    if (!file.target.wanted()) continue;
    if (file.target.is_pipe_or_device() && std::exchange(pipe_before, true)) file.streamed.reset();
    if (file.streamed && file.target.takes_steps_early()) {
      solver.stream_proof(file.target.path(), *file.streamed);
    } else {
      file.streamed.reset();
      solver.set_option(file.option, "1");
    }
  }
}

/// Tells whether all was written within the limits.
bool write_evidence(ben_jose::solver& solver, const request& asked, evidence_files& files,
                    const time_budget& budget) {
  for (evidence_file& file : files) {
    if (file.streamed) file.target.note_written();
    file.target.clear_old_contents();
  }
  if (asked.minimal_core) {
    budget.give_rest_to(solver);
    if (!solver.minimize_core()) return false;
  }
  // One of the files may be standard output itself.
  std::fflush(stdout);
  for (evidence_file& file : files) {
    if (!file.target.wanted() || file.streamed) continue;
    budget.give_rest_to(solver);
    const bj_error_t error = file.write(solver.handle(), file.target.path());
    if (error == bje_no_error || file.target.is_pipe_or_device()) file.target.note_written();
    if (is_limit(error)) return false;
    solver.check(error);
  }
  return true;
}

/// If a limit cuts the evidence short, the answer is unknown.
result solve_with_evidence(ben_jose::solver& solver, const request& asked, evidence_files& files,
                           const time_budget& budget) {
  request_evidence(solver, files);
  const progress_display progress(solver, asked);
  const auto settle_the_rest = [&] {
    for (evidence_file& file : files) file.target.leave_nothing(budget);
  };
  result answer = result::unknown;
  try {
    budget.give_rest_to(solver);
    answer = solve_input(solver, asked);
    if (answer == result::unsatisfiable && !write_evidence(solver, asked, files, budget)) {
      answer = result::unknown;
    }
  } catch (const ben_jose::error& error) {
    // After bad input the old files stay, since the formula's name may have been a slip.
    if (error.code() == bje_file_cannot_write) settle_the_rest();
    throw;
  }
  settle_the_rest();
  return answer;
}

ben_jose::solver solver_for_one_answer(const request& asked) {
  ben_jose::solver solver = make_solver(asked, chosen_root(asked));
  if (solver.option("count") == "1") {
    throw std::invalid_argument("to count models, use ben-jose models --count");
  }
  if (!asked.procedure.empty()) solver.set_option("procedure", asked.procedure);
  if (asked.verbose) {
    solver.set_option("trace_sets", "1");
    solver.set_option("trace_sums", "1");
  }
  if (asked.report_file) solver.set_option("report", "1");
  if (asked.prepare) solver.check(asked.prepare(solver.handle()));
  return solver;
}

/// Prints the `s` line, and any model.
exit_status print_answer(result answer, ben_jose::solver& solver, const request& asked,
                         const time_budget& budget) {
  const exit_status status = announce(answer, solver, asked);
  if (status != satisfiable || asked.no_model) return status;
  if (print_model(bj_get_assig(solver.handle()), solver.output().bjo_num_vars, budget)) {
    return status;
  }
  std::fputs("ben-jose: warning: a limit has cut the model short\n", stderr);
  return success;
}

/// Makes the solver print the answer to each query of an incremental problem, as soon as it is
/// known. `last` gets its status.
void print_queries(ben_jose::solver& solver, const request& asked, const time_budget& budget,
                   std::optional<exit_status>& last) {
  solver.on_answer([&](result answer) {
    last = print_answer(answer, solver, asked, budget);
    if (answer == result::unsatisfiable && !asked.quiet) {
      std::fputs("c failed:", stdout);
      for (const long literal : solver.failed()) std::printf(" %ld", literal);
      std::puts(" 0");
    }
    return std::fflush(stdout) != 0;
  });
}

}  // namespace

exit_status solve_command(const request& asked) {
  output_target stats(asked.stats_file);
  output_target report(asked.report_file);
  evidence_files files = evidence_for(asked);
  check_output_paths(asked);
  ben_jose::solver solver = solver_for_one_answer(asked);
  const time_budget budget(solver);
  std::optional<exit_status> last_query;
  print_queries(solver, asked, budget, last_query);
  result answer = result::unknown;
  {
    const interrupt_on_signal signals(solver.handle());
    answer = solve_with_evidence(solver, asked, files, budget);
  }
  // From here on a signal only ends the waiting and the printing.
  const interrupt_on_signal signals(std::vector<bj_solver_t>{});
  if (report.is_ready(budget)) {
    // The page of a run that met a limit is wanted too, and its size is bounded.
    solver.set_time_limit(0);
    solver.set_memory_limit(0);
    solver.write_report(report.path());
    report.note_written();
  }

  write_stats(solver, stats, budget);
  print_summary(solver, asked);
  // Any other limit has come before the last query was answered.
  const bool is_cut_short =
      answer == result::unknown && solver.output().bjo_error != bje_conflict_limit;
  return last_query && !is_cut_short ? *last_query : print_answer(answer, solver, asked, budget);
}

}  // namespace bj::programs
