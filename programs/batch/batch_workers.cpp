#include "programs/batch/batch_workers.h"

#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "library/platform/platform.h"
#include "programs/batch/batch_files.h"
#include "programs/batch/batch_schedule.h"
#include "programs/common/signals.h"

namespace bj::programs {
namespace {

constexpr double kilobytes_per_megabyte = 1024;

std::size_t threads_for(const batch_request& asked) {
  return asked.threads != 0 ? asked.threads : static_cast<std::size_t>(bj_usable_cores());
}

ben_jose::solver make_solver(const batch_request& asked, std::size_t threads) {
  ben_jose::solver solver(asked.root);
  bj_solver_t const handle = solver.handle();
  bj_set_param_char(handle, bjp_only_deduc, static_cast<char>(asked.only_deduce));
  bj_set_param_char(handle, bjp_write_proofs, static_cast<char>(asked.write_proofs));
  bj_set_param_char(handle, bjp_as_release, static_cast<char>(asked.as_release));
  bj_set_param_char(handle, bjp_test_result,
                    static_cast<char>(asked.compares() && asked.repeats_exactly()));
  solver.set_memory_limit(asked.memory_kilobytes / kilobytes_per_megabyte);
  if (threads > 1) solver.set_option("threads", std::to_string(threads));
  return solver;
}

/// A pipe cannot be read again, so under a memory limit its one try must be alone.
std::vector<bool> entries_to_run_alone(const batch_request& asked,
                                       const std::vector<std::string>& paths) {
  std::vector<bool> alone;
  alone.reserve(paths.size());
  for (const std::string& path : paths) {
    alone.push_back(asked.memory_kilobytes > 0 && can_be_read_only_once(path));
  }
  return alone;
}

class batch_workers {
 public:
  batch_workers(std::vector<ben_jose::solver>& solvers, const batch_request& asked,
                const std::vector<std::string>& paths, batch_report& report)
      : paths_(paths),
        solvers_(solvers),
        schedule_(entries_to_run_alone(asked, paths)),
        report_(report) {}

  /// The calling thread is the first worker, so the batch runs even if no other can be started.
  void run() {
    {
      const std::vector<std::jthread> others = start_others();
      work(solvers_.front());
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::vector<std::jthread> start_others() {
    std::vector<std::jthread> others;
    try {
      for (std::size_t worker = 1; worker < solvers_.size(); ++worker) {
        others.emplace_back([this, worker] { work(solvers_[worker]); });
      }
    } catch (const std::exception& error) {
      const std::string warning = "working on " + std::to_string(others.size() + 1) + " of " +
                                  std::to_string(solvers_.size()) +
                                  " threads, since no more would start: " + error.what();
      print_message(bjm_warning, warning.c_str());
    }
    return others;
  }

  void work(ben_jose::solver& solver) noexcept {
    try {
      while (const std::optional<batch_schedule::turn> turn = schedule_.take()) {
        if (interrupt_on_signal::happened()) break;
        take_turn(solver, *turn);
      }
      if (interrupt_on_signal::happened()) schedule_.stop();
    } catch (...) {
      give_up(std::current_exception());
    }
  }

  /// Memory is the whole process's. So running out of it counts against a formula only if that was
  /// solved alone.
  void take_turn(ben_jose::solver& solver, const batch_schedule::turn& turn) {
    const std::string& path = paths_[turn.entry];
    batch_outcome outcome = solve(solver, path);
    if (outcome.output.bjo_error == bje_memout && schedule_.had_company(turn) &&
        !can_be_read_only_once(path)) {
      // The limit counts resident memory, so what the allocator kept of an abandoned try would be
      // free of charge for the next.
      platform::return_freed_memory();
      schedule_.repeat_alone(turn);
      return;
    }
    schedule_.finish();
    const std::lock_guard lock(report_mutex_);
    if (!failure_) report_.add(turn.entry, std::move(outcome));
  }

  batch_outcome solve(ben_jose::solver& solver, const std::string& path) const {
    batch_outcome outcome{};
    solver.on_message([this, &outcome](bj_message_kind_t kind, const char* text) {
      if (solvers_.size() == 1) {
        print_message(kind, text);
      } else {
        outcome.messages.push_back({kind, text});
      }
    });
    bj_solver_t const handle = solver.handle();
    bj_solve_file(handle, path.c_str());
    // Releasing the solver may still give a warning.
    solver.on_message(print_message);

    const auto text = [](const char* lent) { return lent == nullptr ? "" : lent; };
    outcome.output = bj_get_output(handle);
    outcome.result_string = text(bj_get_result_string(handle));
    outcome.error_message = text(bj_get_error_message(handle));
    outcome.error_stack = text(bj_get_error_stack_str(handle));
    outcome.proof_path = text(bj_get_last_proof_path(handle));
    return outcome;
  }

  /// For a fault of the batch as a whole, such as a log that cannot be written.
  void give_up(std::exception_ptr cause) {
    const std::lock_guard lock(report_mutex_);
    if (!failure_) failure_ = std::move(cause);
    schedule_.stop();
    for (ben_jose::solver& solver : solvers_) solver.interrupt();
  }

  const std::vector<std::string>& paths_;
  std::vector<ben_jose::solver>& solvers_;
  batch_schedule schedule_;
  /// Guards the two members below.
  std::mutex report_mutex_;
  batch_report& report_;
  std::exception_ptr failure_;
};

}  // namespace

std::vector<ben_jose::solver> make_solvers(const batch_request& asked, std::size_t entries) {
  const std::size_t threads = threads_for(asked);
  const std::size_t workers = std::clamp<std::size_t>(entries, 1, threads);
  std::vector<ben_jose::solver> solvers;
  solvers.reserve(workers);
  while (solvers.size() < workers) solvers.push_back(make_solver(asked, threads / workers));
  return solvers;
}

void solve_batch(std::vector<ben_jose::solver>& solvers, const batch_request& asked,
                 const std::vector<std::string>& paths, batch_report& report) {
  batch_workers(solvers, asked, paths, report).run();
}

}  // namespace bj::programs
