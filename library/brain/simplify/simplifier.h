#pragma once

#include <cstdint>

#include "library/brain/brain.h"
#include "library/brain/simplify/elimination_stack.h"
#include "library/brain/simplify/prober.h"
#include "library/brain/simplify/transitive_reducer.h"
#include "library/brain/simplify/vivifier.h"
#include "library/formula/random.h"

namespace bj {

/// Runs the simplifications between spells of search (inprocessing: Järvisalo, Heule and Biere,
/// 2012). Each gets a share of the work that the search has done, so none can cost much where it
/// does not help, and a formula that takes few conflicts is never simplified at all. Elimination
/// has one schedule, and the techniques that propagate have another.
class simplifier {
 public:
  simplifier(brain& state, const deducing_options& options, elimination_stack& stack);

  /// `searched` is the work of the search so far.
  bool due(ticks searched) const {
    return is_due(probing_, searched) || is_due(eliminating_, searched);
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

  /// When one kind of round comes.
  struct schedule {
    /// In conflicts.
    std::uint64_t next = 0;
    std::uint64_t rounds = 0;
    /// The search's work at the last.
    ticks last_run = 0;
  };

  bool is_due(const schedule& kind, ticks searched) const {
    return brain_.counters.conflicts >= kind.next && is_affordable(kind, searched);
  }
  bool is_affordable(const schedule& kind, ticks searched) const;
  /// Returns the search's work since the last.
  ticks begin_round(schedule& kind, std::uint64_t interval, ticks searched);
  void probe(ticks recent);
  void sweep(ticks recent);
  void substitute();
  void eliminate(ticks recent);

  brain& brain_;
  const deducing_options& options_;
  elimination_stack& stack_;
  prober prober_;
  transitive_reducer chains_;
  vivifier vivifier_;

  schedule probing_;
  schedule eliminating_;
  random_source random_;
  std::size_t excerpt_size_;
  /// Sweeping saves up until a round can pay for its own setting up.
  ticks sweeping_credit_ = 0;
  ticks sweeping_thrift_ = 1;
  back_off probing_pause_;
  /// The clauses that eliminating one variable may add. It doubles each time nothing is left to
  /// try.
  std::uint64_t growth_ = 0;
};

}  // namespace bj
