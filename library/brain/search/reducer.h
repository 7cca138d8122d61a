#pragma once

#include <cstdint>

#include "library/brain/brain.h"

namespace bj {

/// Learned clauses of at most this glue form the first tier.
inline constexpr std::uint32_t first_tier_glue = 2;
inline constexpr std::uint32_t second_tier_glue = 6;

/// Deletes learned clauses, since each one slows propagation and few are used again. Those that
/// span few levels are used most (Audemard and Simon, 2009), so they may lie idle for longer (Oh,
/// 2015).
class reducer {
 public:
  reducer(brain& state, const deducing_options& options)
      : brain_(state), options_(options), next_(options.period) {}

  bool due() const { return brain_.counters.conflicts >= next_; }
  /// At the root.
  void run();

 private:
  bool spared(const neuron& cell) const;

  brain& brain_;
  const deducing_options& options_;
  std::uint64_t next_;
};

}  // namespace bj
