#pragma once

#include <algorithm>
#include <cstdint>

#include "library/brain/brain.h"

namespace bj {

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
  /// The intervals grow with this, which counts those of a search that it goes on from.
  std::uint64_t rounds() const { return earlier_rounds_ + brain_.counters.reductions; }
  void catch_up(std::uint64_t earlier) { earlier_rounds_ += earlier - std::min(earlier, rounds()); }

 private:
  bool spared(const neuron& cell) const;

  brain& brain_;
  const deducing_options& options_;
  std::uint64_t next_;
  std::uint64_t earlier_rounds_ = 0;
};

}  // namespace bj
