#pragma once

#include <functional>
#include <optional>

#include "library/solve_instance.h"
#include "library/training/training_search.h"

namespace bj {

/// The two searches on one formula, taking turns until one of them answers.
class joint_search {
 public:
  /// Runs the deducing search for about so many ticks.
  using deducing_turn = std::function<verdict(ticks)>;

  /// Tells how many ticks have gone into something so far.
  using work_gauge = std::function<ticks()>;

  /// All arguments must outlive it. `trace` may be null.
  joint_search(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
               solve_counters& counters, run_trace* trace);

  /// Throws `stopped` at a limit. Deducing on another thread earns training its turns too.
  verdict run(const deducing_turn& deduce, const work_gauge& deducing_elsewhere = {});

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
  bool training_answered_ = false;
};

}  // namespace bj
