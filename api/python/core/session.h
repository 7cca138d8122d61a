#pragma once

#include "api/python/core/calls.h"

#include <ben_jose.h>

#include <array>
#include <atomic>
#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace bj::python {

/// A bj_solver_t as Python's threads may share it. All calls need the GIL, and may throw `raised`.
class session {
 public:
  /// The counters that it adds up over all calls.
  static constexpr std::array totalled = {
      "laps", "finds", "saved", "deducing_restarts", "deducing_choices", "deducing_propagations"};
  using counts = std::array<double, totalled.size()>;

  /// It trains in memory if `root` is null.
  explicit session(const char* root);
  session(const session&) = delete;
  session& operator=(const session&) = delete;
  ~session() { bj_solver_release(solver_); }

  /// Raises if it has been closed, or is in a long call.
  bj_solver_t solver() const;
  /// Raises the solver's last error, unless `error` is none.
  void check(bj_error_t error) const;

  /// Makes a long call without the GIL, and raises its error. On Python's main thread it runs the
  /// signal handlers meanwhile, and an exception of theirs stops the call.
  void run(bool on_main_thread, const std::function<bj_error_t(bj_solver_t)>& call);
  /// The same for a solve, whose counters start from 0.
  bj_satisf_val_t solve(bool on_main_thread, const std::vector<long>& assumptions);
  const counts& totals() const { return totals_; }

  /// These may come during a long call. The first stops that, or else the next.
  void set_interrupt(bool wanted);
  /// The solver is released as soon as it is idle.
  void close();

 private:
  static int on_progress(void* data, bj_solver_t solver) noexcept;
  static void on_message(void* data, bj_message_kind_t kind, const char* text) noexcept;
  void require_open() const;
  void add_to_totals();
  void give_warnings();

  bj_solver_t solver_;
  bool is_busy_ = false;
  bool is_closed_ = false;
  std::atomic<bool> interrupt_ = false;

  /// During a long call on the main thread.
  PyThreadState* main_thread_ = nullptr;
  std::chrono::steady_clock::time_point next_signal_check_;
  bool handler_raised_ = false;
  std::vector<std::string> warnings_;

  counts totals_{};
  /// Of the last solve, as far as they are in the totals.
  counts counted_{};
};

}  // namespace bj::python
