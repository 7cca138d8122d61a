#include "library/joint_search.h"

#include "library/turns.h"

namespace bj {
namespace {

constexpr ticks deducing_slice = 200'000;

}  // namespace

joint_search::joint_search(const cnf& formula, const solve_options& options, skeleton& store,
                           watchdog& guard, solve_counters& counters, run_trace* trace)
    : options_(options),
      guard_(guard),
      counters_(counters),
      start_(guard.spent()),
      lemmas_(store, options.training, counters.training, guard, options.want_proof),
      context_(formula, options.training, options.deducing, lemmas_, guard, counters.training,
               trace),
      training_(context_) {}

verdict joint_search::run(const deducing_turn& deduce, const work_gauge& deducing_elsewhere) {
  const turns sharing(context_.formula);
  ticks deducing_work = 0;
  ticks training_work = 0;
  bool recalled = false;
  verdict answer = verdict::unknown;
  while (answer == verdict::unknown) {
    const ticks before = guard_.spent();
    const turns::prospects case_for{context_.earned, context_.signs, context_.sure,
                                    training_.next_step()};
    const ticks all_deducing = deducing_work + (deducing_elsewhere ? deducing_elsewhere() : 0);
    training_answered_ =
        !options_.only_deduce && !training_.exhausted() &&
        (!recalled || sharing.training_is_due(all_deducing, training_work, case_for));
    if (training_answered_) {
      answer = recalled ? training_.step() : training_.recall();
      recalled = true;
    } else {
      answer = deduce(deducing_slice);
    }
    const ticks spent = guard_.spent() - before;
    (training_answered_ ? training_work : deducing_work) += spent;
    (training_answered_ ? counters_.training_work : counters_.deducing_work) += spent;
    if (answer == verdict::unknown) {
      guard_.poll(0);
      if (recalled) lemmas_.store().flush_if_due();
    }
  }
  return answer;
}

}  // namespace bj
