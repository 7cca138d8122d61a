#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/sequences/trace.h"

namespace bj::sequences {

struct failure {
  /// The call's name and the promise that it broke, or how the process ended. Two failures are the
  /// same if this is.
  std::string kind;
  std::string detail;
};

struct run_report {
  /// What each call returned, up to the one that failed.
  std::vector<std::string> outcomes;
  std::optional<failure> failed;
};

struct run_options {
  /// Processor time after which a sequence hangs. Unlike the clock, it is the same on a busy
  /// machine. For a sequence that blocks there is a longer limit by the clock.
  double seconds = 30;
  /// Hides the standard error, on which a sanitizer would report each attempt of the shrinker.
  bool quiet = false;
};

/// Runs in a child process and a scratch folder, so that a crash or a hang is a failure as any
/// other, and no sequence affects the next. The caller must have no other thread. Throws
/// std::invalid_argument for a call that does not exist.
run_report run_sequence(const sequence& calls, const run_options& options = {});

/// The trace with the outcomes and the failure as comments, ready to be replayed.
std::string annotated_trace(const sequence& calls, const run_report& report);

}  // namespace bj::sequences
