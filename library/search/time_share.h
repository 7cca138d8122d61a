#pragma once

#include "library/brain/engine.h"

namespace bj {

/// Shares one thread between the brain and the engines. It counts ticks, so a run repeats exactly.
///
/// The brain runs whenever no engine is due. An engine is due while it has spent less than
///
///     start + D / 40 + min(D, trial) + min(earned, most_earned),
///
/// where D is what the brain has spent. `start` pays for a first look at the formula. During its
/// `trial`, which is longer the more structure it has seen, it gets as much as the brain. `earned`
/// is the work that it has spared. `most_earned` lets it spend that alone at first, then four ticks
/// for each of the brain's, and in a long run one for one. So an engine that never helps costs a
/// fortieth, and one that only seems to help at worst doubles the time.
///
/// An engine with terms of its own is due once D has reached `not_before`, while it has spent less
/// than
///
///     granted + min(D, trial) + D / share + min(earned, 8 D).
class time_share {
 public:
  explicit time_share(const cnf& formula)
      : literals_(formula.num_literals()), weight_(cache_weight(formula.num_vars())) {}

  bool is_due(const engine::prospects& bid, ticks spent, ticks deducing) const;

 private:
  ticks literals_;
  /// The brain's ticks allow for cache misses, and an engine's do not.
  ticks weight_;
};

}  // namespace bj
