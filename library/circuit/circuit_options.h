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
  bool wire_lemmas = true;
  /// Whether simulation may use AVX2, where the processor has it. The results are the same.
  bool avx2 = true;
  /// The conflicts that one candidate may take in the first pass.
  std::uint64_t conflicts = 100;
  /// For tests: it takes any formula for a circuit, and every turn that it can use.
  bool eager = false;
};

}  // namespace bj
