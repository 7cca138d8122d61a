#pragma once

#include <chrono>

#include "library/formula/watchdog.h"

namespace bj {

/// Holds one call to its limits on time and memory. Both count from its construction.
class limit_monitor {
 public:
  /// A limit of 0 is none.
  limit_monitor(double seconds, double megabytes);

  /// The limit that has been passed, if any.
  stop_reason check();
  double elapsed_seconds() const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
  double megabytes_;
  double megabytes_at_start_;
  double next_memory_check_ = 0;
};

}  // namespace bj
