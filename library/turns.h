#pragma once

#include "library/training/training_context.h"

namespace bj {

/// Shares the processor between the two searches. It counts ticks, so a run repeats exactly.
class turns {
 public:
  /// What training has to show for itself.
  struct prospects {
    ticks earned = 0;
    outlook signs = outlook::plain;
    bool sure = false;
    ticks next_step = 0;
  };

  explicit turns(const cnf& formula);

  bool training_is_due(ticks deducing, ticks training, const prospects& case_for) const;

 private:
  ticks literals_;
  /// How many of deducing's ticks one of training's takes.
  ticks weight_;
};

}  // namespace bj
