#pragma once

#include "library/formula/watchdog.h"

namespace bj {

/// The clock of one search. Schedules read it rather than the watchdog, which others advance too.
class work_meter {
 public:
  explicit work_meter(watchdog& guard) : guard_(guard) {}

  /// Counts work in the middle of a change that must not be cut short.
  void charge(ticks work) { spent_ += work; }
  /// Counts work, and throws `stopped` at a limit. The brain must be whole at each call.
  void poll(ticks work) {
    spent_ += work;
    if (spent_ - reported_ >= batch && report()) throw stopped(guard_.reason());
  }
  /// Passes all work on to the watchdog, and tells whether that has expired.
  bool report() { return guard_.expired(spent_ - std::exchange(reported_, spent_)); }

  ticks spent() const { return spent_; }

 private:
  /// Small beside the watchdog's own interval, and large enough to make reports cost nothing.
  static constexpr ticks batch = 4096;
  watchdog& guard_;
  ticks spent_ = 0;
  ticks reported_ = 0;
};

}  // namespace bj
