#pragma once

#include <functional>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// What the main search, which lies above this folder, does for listing and counting.
struct search_help {
  struct answer {
    verdict found = verdict::unknown;
    model values;
    /// Of a refutation.
    std::vector<clause_index> core;
  };

  /// A model of the formula, or empty.
  model known;
  /// Solves any formula with training, within a budget. It may be empty. Throws `stopped`.
  std::function<answer(const cnf&, ticks, watchdog&)> solve;
};

}  // namespace bj
