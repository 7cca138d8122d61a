#pragma once

#include <cstddef>

#include "library/formula/watchdog.h"

namespace bj {

/// Shares the processor between the two searches. It counts ticks, so a run repeats exactly.
class turns {
 public:
  /// What training has to show for itself.
  struct prospects {
    ticks earned = 0;
    bool hopeful = false;
    bool sure = false;
  };

  explicit turns(std::size_t literals) : literals_(literals) {}

  bool training_is_due(ticks deducing, ticks training, const prospects& outlook) const;

 private:
  ticks literals_;
};

}  // namespace bj
