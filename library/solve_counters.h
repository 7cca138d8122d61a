#pragma once

#include <cstdint>

#include "library/brain/deducing_counters.h"
#include "library/formula/watchdog.h"
#include "library/training/training_counters.h"

namespace bj {

/// Kept up to date during a solve, so that a progress report can read it.
struct solve_counters {
  deducing_counters deducing;
  training_counters training;
  ticks deducing_work = 0;
  ticks training_work = 0;
  /// Searching is over, and what is left is to extract and store the answer.
  bool answered = false;

  std::uint64_t laps() const { return deducing.conflicts + training.laps; }
  std::uint64_t recoils() const { return deducing.recoils + training.recoils; }

  solve_counters& operator+=(const solve_counters& other);
};

}  // namespace bj
