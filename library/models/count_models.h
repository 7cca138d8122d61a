#pragma once

#include <cstdint>
#include <optional>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/models/model_count.h"
#include "library/models/search_help.h"
#include "skeleton/skeleton.h"

namespace bj {

struct counting_options {
  /// Whether to use canonical forms at all. Without them the skeleton is not touched.
  bool train = true;
  /// Whether to read counts from the skeleton.
  bool find = true;
  /// Whether to write counts to it.
  bool write = true;
  /// Whether a walk through the models takes turns with the counter.
  bool walk = true;
};

/// Kept up to date during a count, so that a progress report can read it.
struct counting_counters {
  /// Branches tried.
  std::uint64_t laps = 0;
  /// Components met again with the same variables and clauses.
  std::uint64_t repeats = 0;
  /// Components brought to canonical form.
  std::uint64_t forms = 0;
  /// Counts found by canonical form, from this run or an earlier one.
  std::uint64_t finds = 0;
  /// Counts written to the skeleton.
  std::uint64_t saved = 0;
  /// Branches that the brain showed to have no model.
  std::uint64_t refuted = 0;
  /// Models that the walk has been to.
  std::uint64_t walked = 0;
};

struct counting_result {
  /// With weights, a count of 0 does not tell.
  bool satisfiable = false;
  model_count count;
};

/// The exact answer to `problem.question`. What was counted is in
/// `store` afterwards, at a limit too; the caller flushes it. Throws `stopped`, std::bad_alloc and
/// assertion_failure.
counting_result count_models(const instance& problem, const search_help& help,
                             const counting_options& options, skeleton& store, watchdog& guard,
                             counting_counters& counters);

}  // namespace bj
