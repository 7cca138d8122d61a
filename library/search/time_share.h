#pragma once

#include <algorithm>

#include "library/brain/engine.h"

namespace bj {

/// Shares one thread between the brain and the engines. It counts ticks, so a run repeats exactly.
///
/// The brain runs whenever no engine is due. Let D be what it has spent. An engine is due once D
/// has reached `not_before`, while what it has spent and `owed` are together less than
///
///     granted + min(D, trial) + D / share + min(earned, solo + D + haste * min(D, haste_until)).
///
/// After about five seconds, only a third of D counts for the share: what has not helped by then
/// seldom does.
inline bool is_due(const engine::terms& asked, ticks spent, ticks deducing, variable num_vars) {
  if (asked.sure) return true;
  // The brain's ticks allow for cache misses, and an engine's do not.
  const ticks weight = cache_weight(num_vars);
  deducing = asked.has_own_numbering ? deducing / (weight + 1) * 2 : deducing / weight;
  if (deducing < asked.not_before) return false;
  constexpr ticks long_run = 1'000'000'000;
  const ticks shared = std::min(deducing, long_run + (deducing - std::min(deducing, long_run)) / 3);
  const ticks most_earned =
      asked.solo + deducing + asked.haste * std::min(deducing, asked.haste_until);
  return spent + asked.owed < asked.granted + std::min(deducing, asked.trial) +
                                  shared / asked.share + std::min(asked.earned, most_earned);
}

}  // namespace bj
