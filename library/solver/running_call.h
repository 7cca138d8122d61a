#pragma once

#include "library/solver/limit_monitor.h"
#include "library/solver/solver.h"

namespace bj {

/// One long call: it holds the solver, watches the limits and reports progress.
class solver::running_call {
 public:
  explicit running_call(solver& owner);
  running_call(const running_call&) = delete;
  running_call& operator=(const running_call&) = delete;
  ~running_call();

  watchdog& guard() { return owner_.guard_; }
  /// From now on the time that passes goes to `seconds`.
  void time_into(double* seconds);

 private:
  void update_clock();
  stop_reason ask();

  solver& owner_;
  limit_monitor limits_;
  double next_report_;
  double* clock_ = nullptr;
  double clock_start_ = 0;
};

}  // namespace bj
