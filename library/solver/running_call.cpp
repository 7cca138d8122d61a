#include "library/solver/running_call.h"

namespace bj {

solver::running_call::running_call(solver& owner)
    : owner_(owner),
      limits_(owner.settings_.time_limit, owner.settings_.memory_limit),
      next_report_(owner.settings_.progress_interval) {
  owner_.guard_ = watchdog([this] { return ask(); });
  owner_.running_ = true;
}

solver::running_call::~running_call() {
  update_clock();
  owner_.debug_ = {};
  owner_.terms_ = {};
  owner_.guard_ = watchdog();
  owner_.running_ = false;
  owner_.interrupted_ = false;
}

void solver::running_call::time_into(double* seconds) {
  const double now = limits_.elapsed_seconds();
  if (clock_ != nullptr) *clock_ = now - clock_start_;
  clock_ = seconds;
  if (clock_ != nullptr) clock_start_ = now - *clock_;
}

void solver::running_call::update_clock() {
  if (clock_ != nullptr) *clock_ = limits_.elapsed_seconds() - clock_start_;
}

stop_reason solver::running_call::ask() {
  if (owner_.interrupted_) return stop_reason::interrupt;
  owner_.proofs_.warn_of_failures(owner_.message_listener_);
  if (!owner_.debug_.empty()) owner_.settle_options();
  if (owner_.progress_listener_ && limits_.elapsed_seconds() >= next_report_) {
    update_clock();
    next_report_ = limits_.elapsed_seconds() + owner_.settings_.progress_interval;
    if (owner_.progress_listener_()) return stop_reason::interrupt;
  }
  if (const stop_reason passed = limits_.check(); passed != stop_reason::none) return passed;
  const std::uint64_t last_lap = owner_.terms_.last_lap;
  return last_lap != 0 && owner_.findings_.record.laps() >= last_lap ? stop_reason::conflicts
                                                                     : stop_reason::none;
}

}  // namespace bj
