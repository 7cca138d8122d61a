#pragma once

#include <memory>

#include "library/joint_search.h"

namespace bj {

/// One thread's searches on a whole formula: training, and a deducing search of its own.
class whole_search {
 public:
  /// All arguments but `deducing` must outlive it.
  whole_search(const cnf& formula, const solve_options& options, const deducing_options& deducing,
               skeleton& store, watchdog& guard, solve_counters& counters)
      : formula_(formula),
        deducing_(deducing),
        guard_(guard),
        counters_(counters),
        both_(formula, options, store, guard, counters, options.want_trace ? &trace : nullptr) {}

  /// Before the first turn: its deducing search is to trade clauses there.
  void join(clause_exchange& exchange, std::uint32_t seat) {
    exchange_ = &exchange;
    seat_ = seat;
  }
  /// As in joint_search.
  verdict take_turn(ticks deducing_elsewhere = 0);

  joint_search& both() { return both_; }
  /// After an answer that training did not give.
  const deducing_search& deducer() const { return *deducer_; }
  void release_deducer() { deducer_.reset(); }

  run_trace trace;

 private:
  verdict deduce(ticks budget);

  const cnf& formula_;
  deducing_options deducing_;
  watchdog& guard_;
  solve_counters& counters_;
  joint_search both_;
  clause_exchange* exchange_ = nullptr;
  std::uint32_t seat_ = 0;
  std::unique_ptr<deducing_search> deducer_;
};

}  // namespace bj
