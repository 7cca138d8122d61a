#pragma once

#include <memory>
#include <vector>

#include "library/search/answer_keeper.h"
#include "library/search/brain_keeper.h"
#include "library/search/solve_counters.h"
#include "library/search/solve_options.h"

namespace bj {

/// One thread's work on one formula. Its first turn looks the answer up. After that the brain and
/// the engines take turns, as time_share.h says, until one of them answers.
class worker {
 public:
  /// All arguments must outlive it.
  worker(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
         solve_counters& counters);

  // One of these two comes before the first turn.
  /// It is to have a brain of its own. With one thread `pieces` is null.
  void start_brain(const deducing_options& options, const brain_links& links, piece_board* pieces);
  /// It is to use a brain that outlives it. The formula is that brain's clauses, followed by the
  /// assumptions as units. If an engine refutes that, the brain is told which of them failed.
  /// The engines wait until the brain has had its `head_start`.
  void borrow_brain(deducing_search& lent, clause_view assumptions, ticks head_start);

  /// Throws `stopped` at a limit. Deducing that another thread has done earns engines turns too.
  verdict take_turn(ticks deducing_elsewhere = 0);

  /// After an answer: the model, the use, or nothing if the brain has refuted the formula.
  engine::report& found() { return found_; }
  /// After an unsatisfiable answer under assumptions: some that are enough for it.
  std::vector<quanton> failed() const;
  /// After an answer.
  bool brain_answered() const { return brain_answered_; }
  /// After an answer. Nothing unless its own brain has refuted the formula.
  std::optional<brain_refutation> refutation_of_brain();
  const deducing_search& deducer() const { return brain_->current(); }
  /// Each frees memory once the search is over.
  void release_brain() { brain_->release(); }
  void release_engines();
  /// After that, while no brain is running and the record is there: stores what the engines have
  /// proved on the way.
  void keep_lemmas_of_engines(const std::optional<brain_refutation>& refuted = {}) {
    revisions_.keep_collected(brain_->log(), refuted);
  }
  /// In place of those two, after a limit: it stores how its brain stands too.
  void keep_progress();

  /// The ticks that it has spent.
  ticks work() const { return guard_.spent() - start_; }
  /// Those of the stopped runs that it goes on from.
  ticks work_resumed() const { return revisions_.advice().work_resumed; }
  training_context& context() { return context_; }
  answer_keeper& keeper() { return keeper_; }
  run_trace& trace() { return trace_; }

 private:
  struct running_engine {
    std::unique_ptr<engine> reasoner;
    ticks solve_counters::*counter;
    ticks spent = 0;
  };

  void make_engines(std::uint32_t thread, piece_board* pieces);
  running_engine* due_engine(ticks deducing_elsewhere);
  void run_engine(running_engine& due);
  verdict deduce();
  void hand_over(const engine::derived_clause& derived);
  void import(const checked_use& refuted);
  void drop_idle_assumptions(checked_use& refuted);
  std::vector<quanton> assumptions_among(const premises& needs) const;

  const solve_options& options_;
  watchdog& guard_;
  solve_counters& counters_;
  ticks start_;
  run_trace trace_;
  lemma_store lemmas_;
  training_context context_;
  revision_keeper revisions_;
  answer_keeper keeper_;
  std::vector<running_engine> engines_;

  std::optional<brain_keeper> brain_;
  clause_view assumptions_;

  bool recalled_ = false;
  ticks head_start_ = 0;
  ticks deducing_work_ = 0;
  /// Of its own engines, the latest.
  ticks deduced_before_reduction_ = 0;
  engine::report found_;
  bool brain_answered_ = false;
};

}  // namespace bj
