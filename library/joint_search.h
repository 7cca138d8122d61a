#pragma once

#include <functional>

#include "library/solve_instance.h"
#include "library/training/training_search.h"
#include "library/turns.h"

namespace bj {

/// The two searches on one formula, taking turns until one of them answers.
class joint_search {
 public:
  /// Runs the deducing search for about so many ticks.
  using deducing_turn = std::function<verdict(ticks)>;

  /// All arguments must outlive it. `trace` may be null.
  joint_search(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
               solve_counters& counters, run_trace* trace);

  /// Gives one turn to one of the searches. Throws `stopped` at a limit. Deducing that another
  /// thread has done earns training its turns too.
  verdict take_turn(const deducing_turn& deduce, ticks deducing_elsewhere = 0);

  bool training_answered() const { return training_answered_; }
  /// The ticks that both searches have spent.
  ticks work() const { return guard_.spent() - start_; }
  training_search& training() { return training_; }
  training_context& context() { return context_; }

 private:
  const solve_options& options_;
  watchdog& guard_;
  solve_counters& counters_;
  ticks start_;
  lemma_store lemmas_;
  training_context context_;
  training_search training_;
  turns sharing_;
  ticks deducing_work_ = 0;
  ticks training_work_ = 0;
  bool recalled_ = false;
  bool training_answered_ = false;
};

}  // namespace bj
