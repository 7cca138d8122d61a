#pragma once

#include <memory>
#include <span>

#include "library/formula/watchdog.h"

namespace bj {

class engine;
class piece_board;
class proof_log;
class revision_keeper;
class training_context;
struct solve_counters;
struct solve_options;

/// What a worker has for its engines.
struct engine_setting {
  /// It has the formula, the watchdog and the way to the skeleton.
  training_context& context;
  const solve_options& options;
  solve_counters& counters;
  revision_keeper& revisions;
  /// The log of the brain, unless that is borrowed.
  proof_log* log;
  /// The formula's last clauses are these many assumptions, which a borrowed brain outlives.
  std::size_t num_assumptions;
  std::uint32_t thread;
  /// Null with one thread.
  piece_board* pieces;
};

struct engine_row {
  /// Null if the options leave the engine out.
  std::unique_ptr<engine> (*make)(const engine_setting&);
  /// Where the ticks of its turns are counted.
  ticks solve_counters::*work;
};

/// Of those that are due, the first gets the turn.
std::span<const engine_row> engine_table();

}  // namespace bj
