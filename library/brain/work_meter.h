#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "library/formula/quanton.h"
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
  /// Grows a vector in steps, since touching many megabytes at once would hold up the watchdog.
  template <class item>
  void enlarge(std::vector<item>& items, std::size_t size) {
    constexpr std::size_t step = 1 << 16;
    items.reserve(size);
    while (items.size() + step < size) {
      items.resize(items.size() + step);
      poll(step);
    }
    items.resize(size);
  }
  /// Passes all work on to the watchdog, and tells whether that has expired.
  bool report() { return guard_.expired(weight_ * (spent_ - std::exchange(reported_, spent_))); }

  watchdog& guard() { return guard_; }
  ticks spent() const { return spent_; }
  /// About what the watchdogs have counted for that.
  ticks weighted() const { return weight_ * spent_; }
  /// What spent() will be once the watchdog has counted `budget` more.
  ticks after(ticks budget) const { return spent_ + std::min(budget / weight_, ~spent_); }
  /// Its steps count for more outside, the larger the formula is.
  void set_size(variable num_vars) { weight_ = cache_weight(num_vars); }

 private:
  /// Small beside the watchdog's own interval, and large enough to make reports cost nothing.
  static constexpr ticks batch = 4096;
  watchdog& guard_;
  ticks weight_ = 1;
  ticks spent_ = 0;
  ticks reported_ = 0;
};

}  // namespace bj
