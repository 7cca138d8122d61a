#pragma once

#include "tests/sequences/runner.h"
#include "tests/sequences/trace.h"

namespace bj::sequences {

struct failing_run {
  sequence calls;
  run_report report;
};

struct shrink_options {
  run_options run;
  /// How often a candidate is run before it counts as passing. A race needs more than one try.
  long tries = 1;
  /// A failure that needs a large formula could take hours. What was gained by then is kept.
  long most_runs = 4000;
};

/// Drops calls, clauses, literals and arguments, and lowers numbers, for as long as the sequence
/// fails in the same way. The report of `found` must have a failure.
failing_run shrink(failing_run found, const shrink_options& options = {});

}  // namespace bj::sequences
