#include "library/joint_search.h"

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
      training_(context_),
      sharing_(formula) {}

verdict joint_search::take_turn(const deducing_turn& deduce, ticks deducing_elsewhere) {
  const ticks before = guard_.spent();
  const turns::prospects case_for{context_.earned, context_.signs, context_.sure,
                                  training_.next_step()};
  training_answered_ = !options_.only_deduce && !training_.exhausted() &&
                       (!recalled_ || sharing_.training_is_due(deducing_work_ + deducing_elsewhere,
                                                               training_work_, case_for));
  verdict answer = verdict::unknown;
  if (training_answered_) {
    answer = recalled_ ? training_.step() : training_.recall();
    recalled_ = true;
  } else {
    answer = deduce(deducing_slice);
  }
  const ticks spent = guard_.spent() - before;
  (training_answered_ ? training_work_ : deducing_work_) += spent;
  (training_answered_ ? counters_.training_work : counters_.deducing_work) += spent;
  if (answer == verdict::unknown) {
    guard_.poll(0);
    if (recalled_) lemmas_.store().flush_if_due();
  }
  return answer;
}

}  // namespace bj
