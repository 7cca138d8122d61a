#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/deducing_counters.h"
#include "library/circuit/circuit_counters.h"
#include "library/formula/watchdog.h"
#include "library/linear/linear_counters.h"
#include "library/training/training_counters.h"

namespace bj {

/// Kept up to date during a solve, so that a progress report can read it.
struct solve_counters {
  deducing_counters deducing;
  training_counters training;
  circuit_counters circuit;
  linear_counters linear;
  ticks deducing_work = 0;
  ticks training_work = 0;
  ticks circuit_work = 0;
  ticks linear_work = 0;

  std::uint64_t laps() const {
    return deducing.conflicts + training.laps + circuit.conflicts + linear.conflicts + linear.sums;
  }
  std::uint64_t recoils() const { return deducing.recoils + training.recoils; }
  /// What the lemmas and models from the skeleton once took to find.
  ticks recalled_work() const { return training.recalled_work + circuit.recalled_work; }
  /// That, in percent of itself and the solve's own work, rounded down.
  std::uint64_t recalled_percent() const;

  solve_counters& operator+=(const solve_counters& other);

  /// All that are plain numbers, in a fixed order.
  std::vector<std::uint64_t> counts() const;
  /// Adds what counts() gave for another solve.
  void add_counts(const std::vector<std::uint64_t>& counts);
};

}  // namespace bj
