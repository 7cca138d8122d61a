#pragma once

#include <cstdint>

#include "library/brain/brain.h"
#include "library/brain/simplify/elimination_stack.h"
#include "library/brain/simplify/prober.h"
#include "library/brain/simplify/vivifier.h"

namespace bj {

/// Runs the simplifications between spells of search (inprocessing: Järvisalo, Heule and Biere,
/// 2012). Each gets a share of the work that the search has done, so none can cost much where it
/// does not help, and a formula that takes few conflicts is never simplified at all.
class simplifier {
 public:
  simplifier(brain& state, const deducing_options& options, elimination_stack& stack);

  /// `searched` is the work of the search so far.
  bool due(ticks searched) const {
    return brain_.counters.conflicts >= next_ && affordable(searched);
  }
  /// At the root, when settled.
  void run(ticks searched);

 private:
  /// Holds back a technique that keeps finding nothing: it sits out ever more rounds.
  class back_off {
   public:
    bool ready() {
      if (waiting_ == 0) return true;
      --waiting_;
      return false;
    }
    void note(bool found) { waiting_ = pause_ = found ? 0 : 2 * pause_ + 1; }

   private:
    std::uint64_t pause_ = 0;
    std::uint64_t waiting_ = 0;
  };

  bool first_round() const { return brain_.counters.simplifications == 1; }
  bool affordable(ticks searched) const;
  void probe(ticks recent);
  void substitute();
  void eliminate(ticks recent);

  brain& brain_;
  const deducing_options& options_;
  elimination_stack& stack_;
  prober prober_;
  vivifier vivifier_;

  std::uint64_t next_;
  ticks last_run_ = 0;
  back_off probing_pause_;
  /// The clauses that eliminating one variable may add.
  std::uint32_t growth_ = 0;
};

}  // namespace bj
