#pragma once

#include <exception>
#include <functional>
#include <utility>

#include "library/formula/watchdog.h"

namespace bj::cubes {

/// The watchdog of a solve during which its thread has other things to see to, such as messages.
/// That takes the place of a second thread: nothing is shared, and a solve that hangs falls silent.
class inner_watchdog {
 public:
  /// `chores` runs each time the solve looks at its limits, and returns true to stop it.
  inner_watchdog(watchdog& outer, std::function<bool()> chores)
      : outer_(outer), chores_(std::move(chores)), guard_([this] { return ask(); }) {}
  inner_watchdog(const inner_watchdog&) = delete;
  inner_watchdog& operator=(const inner_watchdog&) = delete;

  watchdog& guard() { return guard_; }
  ticks spent() const { return guard_.spent(); }
  /// Throws what the chores or the outer watchdog threw, which had to wait for the solve to end.
  void rethrow() const {
    if (thrown_) std::rethrow_exception(thrown_);
  }

 private:
  stop_reason ask() {
    try {
      outer_.poll(guard_.spent() - std::exchange(reported_, guard_.spent()));
      return chores_() ? stop_reason::interrupt : stop_reason::none;
    } catch (...) {
      thrown_ = std::current_exception();
      return stop_reason::interrupt;
    }
  }

  watchdog& outer_;
  std::function<bool()> chores_;
  ticks reported_ = 0;
  std::exception_ptr thrown_;
  watchdog guard_;
};

}  // namespace bj::cubes
