#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/brain/deducing_search.h"
#include "library/formula/cnf.h"
#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"
#include "library/solve_counters.h"
#include "library/thread_count.h"
#include "library/training/run_trace.h"

#include "library/training/training_options.h"
#include "skeleton/skeleton.h"

namespace bj {

struct solve_options {
  bool only_deduce = false;
  bool want_core = false;
  bool want_proof = false;
  bool want_trace = false;
  /// The formula is a part of another, and the caller stores its answer.
  bool is_cube = false;
  thread_count threads;
  /// Starting and stopping threads takes milliseconds, and more where they compete for fresh
  /// memory. So the first search has this long, about 0.08 s, to answer alone on the calling
  /// thread.
  ticks solo_work = 16'000'000;
  deducing_options deducing;
  training_options training;

  bool stores_answer() const { return !only_deduce && training.write && !is_cube; }
};

struct solve_result {
  /// Unknown only if the watchdog expired; it knows why.
  verdict answer = verdict::unknown;
  /// A model, checked against the formula.
  model values;
  /// If asked for: the clauses that the refutation used, ascending.
  std::vector<clause_index> core;
  /// If asked for.
  std::optional<proof_graph> proof;
  /// If asked for.
  run_trace trace;
  /// With assumptions, after an unsatisfiable answer: some of them that are enough for it.
  std::vector<quanton> failed;
};

/// One solve: the training and deducing searches take turns, or run side by side on several
/// threads, until one answers. What was proved is in `store` afterwards, at a limit too; the caller
/// flushes it. Throws std::bad_alloc and assertion_failure.
solve_result solve_instance(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters);

/// The same for one call of an incremental user. `deducer` holds the clauses of `formula`, reports
/// to `guard`, and lives on. It goes first, and training joins only once the call has taken a
/// while, so short calls cost nothing extra. There is no core, proof or trace, and one thread.
solve_result solve_incrementally(deducing_search& deducer, const cnf& formula,
                                 clause_view assumptions, const solve_options& options,
                                 skeleton& store, watchdog& guard, solve_counters& counters);

}  // namespace bj
