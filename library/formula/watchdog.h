#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <utility>

namespace bj {

/// Work done, counted in steps of about 5 ns: one clause or watch list visited out of cache order.
/// Budgets are in ticks, so that a run repeats exactly.
using ticks = std::uint64_t;

enum class stop_reason : std::uint8_t { none, time, memory, interrupt };

/// Thrown by watchdog::poll().
struct stopped : std::exception {
  explicit stopped(stop_reason why) : reason(why) {}
  const char* what() const noexcept override { return "a limit was reached"; }
  stop_reason reason;
};

/// Counts the work of one thread, and now and then asks whether it must stop. Every loop whose
/// length the input controls reports here.
class watchdog {
 public:
  watchdog() = default;
  /// `ask` looks at the clock, the memory and the interrupt flag.
  explicit watchdog(std::function<stop_reason()> ask) : ask_(std::move(ask)) {}

  /// Adds `work`, and tells whether to stop. Once it has, it does until rearm().
  bool expired(ticks work) {
    spent_ += work;
    if (spent_ >= next_question_ && reason_ == stop_reason::none) {
      next_question_ = spent_ + interval;
      if (ask_) reason_ = ask_();
    }
    return reason_ != stop_reason::none;
  }
  /// The same for code that has nothing to keep: throws `stopped`.
  void poll(ticks work) {
    if (expired(work)) throw stopped(reason_);
  }
  /// The same as expired(), but it asks however little has been done.
  bool expired_now(ticks work) {
    next_question_ = 0;
    return expired(work);
  }
  void rearm() {
    reason_ = stop_reason::none;
    next_question_ = spent_;
  }

  ticks spent() const { return spent_; }
  stop_reason reason() const { return reason_; }

 private:
  static constexpr ticks interval = 100'000;
  std::function<stop_reason()> ask_;
  ticks spent_ = 0;
  ticks next_question_ = 0;
  stop_reason reason_ = stop_reason::none;
};

}  // namespace bj
