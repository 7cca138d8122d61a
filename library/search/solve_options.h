#pragma once

#include "library/brain/deducing_options.h"
#include "library/circuit/circuit_options.h"
#include "library/formula/watchdog.h"
#include "library/linear/linear_options.h"
#include "library/search/engine_table.h"
#include "library/search/thread_count.h"
#include "library/training/training_options.h"

namespace bj {

class proof_stream;

struct solve_options {
  bool only_deduce = false;
  bool want_core = false;
  bool want_proof = false;
  bool want_trace = false;
  /// Proof files that the brains write to as they go. A result has a proof for those that an
  /// unsatisfiable answer leaves open.
  std::span<proof_stream* const> streams;
  /// The formula is a part of another, and the caller stores its answer.
  bool is_cube = false;
  /// A time limit or an interrupt is the user's, who may want to go on later.
  bool may_be_resumed = false;
  /// The laps of the solve's counters at which its watchdog will stop it, or 0. The brain then
  /// pauses, so that the watchdog is asked in time.
  std::uint64_t conflict_limit = 0;
  thread_count threads;
  /// Starting and stopping threads takes milliseconds, and more where they compete for fresh
  /// memory. So the first search has this long, about 0.08 s, to answer alone on the calling
  /// thread.
  ticks solo_work = 16'000'000;
  deducing_options deducing;
  training_options training;
  circuit_options circuit;
  linear_options linear;
  /// Those that take turns with the brain.
  std::span<const engine_row> engines = engine_table();

  bool is_conflict_limit(std::uint64_t laps) const {
    return conflict_limit != 0 && laps >= conflict_limit;
  }
  std::uint64_t conflicts_to_pause(std::uint64_t laps) const {
    return laps < conflict_limit ? conflict_limit - laps : ~std::uint64_t{0};
  }
  bool proves() const { return want_proof || !streams.empty(); }
  bool stores_answer() const { return !only_deduce && training.write && !is_cube; }
  /// Storing takes memory.
  bool stores_progress(stop_reason why) const {
    return may_be_resumed && stores_answer() && why != stop_reason::memory;
  }
};

}  // namespace bj
