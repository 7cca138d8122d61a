#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "skeleton/skeleton.h"

namespace bj {

/// With more unused variables than this, a count has over five million digits, and is written as a
/// product instead.
inline constexpr long most_doublings_written_out = 1L << 24;

struct counting_options {
  /// Whether to use canonical forms at all. Without them the skeleton is not touched.
  bool train = true;
  /// Whether to read counts from the skeleton.
  bool find = true;
  /// Whether to write counts to it.
  bool write = true;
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
};

/// The exact number of models over all declared variables, in decimal; beyond
/// most_doublings_written_out, and unless it is 0, in the form "3*2^2000000000". Nothing if the
/// watchdog expired. What was counted is in `store` afterwards, at a limit too; the caller flushes
/// it. Throws std::bad_alloc and assertion_failure.
std::optional<std::string> count_models(const instance& problem, const counting_options& options,
                                        skeleton& store, watchdog& guard,
                                        counting_counters& counters);

}  // namespace bj
