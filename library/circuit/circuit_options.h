#pragma once

#include <cstdint>

#include "library/formula/watchdog.h"

namespace bj {

struct circuit_options {
  bool enabled = true;
  bool congruence = true;
  bool cuts = true;
  bool sweep = true;
  bool goals = true;
  bool exhaust = true;
  bool wire_lemmas = true;
  /// Whether simulation may use AVX2 or AVX-512, where the processor has them. The results are the
  /// same.
  bool avx2 = true;
  /// The conflicts that one candidate may take in the first pass.
  std::uint64_t conflicts = 100;
  /// What sweeping has proved is stored once it has taken this long, and again each time that
  /// doubles.
  ticks checkpoint_work = 1'000'000'000;
  /// For tests: it takes any formula for a circuit, and every turn that it can use.
  bool eager = false;
};

}  // namespace bj
