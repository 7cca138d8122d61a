#pragma once

#include <bit>
#include <cstdint>
#include <exception>
#include <functional>
#include <utility>

namespace bj {

/// Work done, counted in steps of about 5 ns: one clause or watch list visited out of cache order.
/// Budgets are in ticks, so that a run repeats exactly.
using ticks = std::uint64_t;

/// Steps miss the caches more often in a larger formula. This is how many ticks one then takes.
constexpr ticks cache_weight(std::uint32_t num_vars) {
  constexpr std::uint32_t cached_vars = 1 << 14;
  return 1 + std::bit_width(num_vars / cached_vars);
}

enum class stop_reason : std::uint8_t { none, time, memory, interrupt, conflicts };

/// Thrown by watchdog::poll().
struct stopped : std::exception {
  explicit stopped(stop_reason why) : reason(why) {}
  const char* what() const noexcept override { return "a limit was reached"; }
  stop_reason reason;
};

/// For work that is optional, so that a limit does not take away an answer that is known.
template <class action>
void unless_stopped(const action& optional_work) {
  try {
    optional_work();
  } catch (const stopped&) {
    return;
  }
}

/// Counts the work of one thread, and now and then asks whether it must stop. Every loop whose
/// length the input controls reports here.
class watchdog {
 public:
  class child;

  watchdog() = default;
  /// `ask` looks at the clock, the memory and the interrupt flag.
  explicit watchdog(std::function<stop_reason()> ask) : ask_(std::move(ask)) {}

  /// Adds `work`, and tells whether to stop. Once it has, it does until rearm().
  bool expired(ticks work) {
    spent_ += work;
    if (spent_ >= next_question_) question();
    return reason_ != stop_reason::none;
  }
  /// The same for code that has nothing to keep: throws `stopped`.
  void poll(ticks work) {
    if (expired(work)) stop();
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

  /// A watchdog that stops when this one does, but whose work counts for no budget. It is for
  /// checks and proofs, which must not change the steps that a search takes.
  watchdog aside() {
    return watchdog([this] { return expired_now(0) ? reason_ : stop_reason::none; });
  }

  /// The work since the last call, for whoever passes it on.
  ticks take_unreported() { return spent_ - std::exchange(reported_, spent_); }

  ticks spent() const { return spent_; }
  stop_reason reason() const { return reason_; }

 private:
  // These two stay out of line, so that the rest is small enough to go into every loop.
  [[gnu::cold, gnu::noinline]] void question() {
    if (reason_ != stop_reason::none) return;
    next_question_ = spent_ + interval;
    if (ask_) reason_ = ask_();
  }
  [[noreturn, gnu::cold, gnu::noinline]] void stop() const { throw stopped(reason_); }

  static constexpr ticks interval = 100'000;
  std::function<stop_reason()> ask_;
  ticks spent_ = 0;
  ticks reported_ = 0;
  ticks next_question_ = 0;
  stop_reason reason_ = stop_reason::none;
};

/// The watchdog of a part of the work, which has a limit of its own besides its parent's.
class watchdog::child : public watchdog {
 public:
  /// `over` is called whenever the limits are looked at, and returns true to stop this part.
  child(watchdog& parent, std::function<bool()> over)
      : watchdog([this] { return ask(); }), parent_(parent), over_(std::move(over)) {}
  child(const child&) = delete;
  child& operator=(const child&) = delete;

  /// Call it when the part has ended. Throws what `over` or the parent threw meanwhile, `stopped`
  /// included: the part may have been in the middle of a change, so it was only told to stop.
  void rethrow() const {
    if (thrown_) std::rethrow_exception(thrown_);
  }

 private:
  stop_reason ask() {
    try {
      parent_.poll(take_unreported());
      if (!over_()) return stop_reason::none;
    } catch (...) {
      thrown_ = std::current_exception();
    }
    return stop_reason::interrupt;
  }

  watchdog& parent_;
  std::function<bool()> over_;
  std::exception_ptr thrown_;
};

}  // namespace bj
