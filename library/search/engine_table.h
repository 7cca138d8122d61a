#pragma once

#include <memory>
#include <span>

#include "library/formula/watchdog.h"

namespace bj {

class engine;
class training_context;
struct solve_counters;

struct engine_row {
  /// The context has the formula, the watchdog and the way to the skeleton.
  std::unique_ptr<engine> (*make)(training_context&);
  /// Where the ticks of its turns are counted.
  ticks solve_counters::*work;
};

/// Of those that are due, the first gets the turn.
std::span<const engine_row> engine_table();

}  // namespace bj
