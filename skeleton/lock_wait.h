#pragma once

#include <chrono>
#include <thread>

#include "library/formula/watchdog.h"
#include "skeleton/store_error.h"

namespace bj {

/// How long one try may wait for a lock, since it sees no limit or interrupt meanwhile.
constexpr std::chrono::milliseconds one_lock_wait{10};
constexpr ticks ticks_per_lock_wait = 2'000'000;

/// Repeats `attempt` while it meets a lock, until `patience` is used up or `expired(ticks)` is
/// true. Then the attempt's store_error goes on.
template <class question, class function>
auto despite_locks(std::chrono::milliseconds patience, const question& expired,
                   const function& attempt) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    try {
      return attempt();
    } catch (const store_error& error) {
      if (error.kind != trouble::locked || std::chrono::steady_clock::now() >= deadline ||
          expired(ticks_per_lock_wait)) {
        throw;
      }
    }
  }
}

}  // namespace bj
