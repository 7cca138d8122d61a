#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/training/run_trace.h"
#include "library/training/training_counters.h"

namespace bj {

/// A view of one finished solve. The trace and the core may be empty.
struct finished_run {
  const instance& formula;
  /// Names the formula, in any bytes, or is empty.
  std::string_view source;
  verdict answer;
  /// Read only if the answer is satisfiable.
  const model& values;
  /// The clauses that the refutation used, ascending.
  std::span<const clause_index> core;
  const run_trace& trace;
  const training_counters& training;
  /// Of both searches.
  std::uint64_t laps;
  double seconds;
};

/// Writes the page that steps through `run`: whole, or not at all. It takes a few megabytes at
/// most, whatever the formula's size. Throws write_failure and `stopped`.
void write_run_report(const std::string& path, const finished_run& run, watchdog& guard);

}  // namespace bj
