#include "library/search/worker.h"

#include "library/kernel/model_check.h"

namespace bj {
namespace {

/// A millisecond.
constexpr ticks turn_length = 200'000;

}  // namespace

worker::worker(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
               solve_counters& counters)
    : options_(options),
      guard_(guard),
      counters_(counters),
      start_(guard.spent()),
      lemmas_(store, options.training, counters.training, guard, options.want_proof),
      context_(formula, options.training, options.deducing, lemmas_, guard, counters.training,
               options.want_trace ? &trace_ : nullptr),
      keeper_(context_),
      sharing_(formula) {
  for (const engine_row& row : options.engines) engines_.push_back({row.make(context_), row.work});
}

void worker::start_brain(const deducing_options& options, clause_exchange* exchange,
                         std::uint32_t thread) {
  deducing_ = options;
  exchange_ = exchange;
  thread_ = thread;
}

void worker::borrow_brain(deducing_search& lent, clause_view assumptions) {
  deducer_ = &lent;
  assumptions_ = assumptions;
}

verdict worker::take_turn(ticks deducing_elsewhere) {
  const ticks before = guard_.spent();
  const auto charge = [&](ticks& own, ticks& counter) {
    own += guard_.spent() - before;
    counter += guard_.spent() - before;
  };
  verdict answer = verdict::unknown;
  if (!recalled_ && !options_.only_deduce) {
    if (options_.training.copy == 0) found_ = keeper_.recall();
    recalled_ = true;
    charge(recall_work_, counters_.training_work);
  } else if (running_engine* const due = due_engine(deducing_elsewhere)) {
    found_ = due->reasoner->run(turn_length);
    charge(due->spent, counters_.*due->counter);
  } else {
    answer = deduce();
    brain_answered_ = answer != verdict::unknown;
    charge(deducing_work_, counters_.deducing_work);
  }
  if (found_.values) found_.values = checked_model(std::move(*found_.values), context_.formula);
  if (!brain_answered_) answer = found_.answer();
  if (answer == verdict::unknown) {
    guard_.poll(0);
    if (recalled_) lemmas_.store().flush_if_due();
  }
  return answer;
}

worker::running_engine* worker::due_engine(ticks deducing_elsewhere) {
  if (options_.only_deduce) return nullptr;
  for (running_engine& each : engines_) {
    const std::optional<engine::prospects> bid = each.reasoner->bid();
    if (bid &&
        sharing_.is_due(*bid, recall_work_ + each.spent, deducing_work_ + deducing_elsewhere)) {
      return &each;
    }
  }
  return nullptr;
}

verdict worker::deduce() {
  if (deducer_ == nullptr) {
    own_deducer_ = std::make_unique<deducing_search>(deducing_, guard_);
    deducer_ = own_deducer_.get();
    deducer_->add(context_.formula);
    if (exchange_ != nullptr) deducer_->join(*exchange_, thread_);
  }
  const verdict answer = deducer_->solve(turn_length, assumptions_);
  counters_.deducing = deducer_->counters();
  if (answer == verdict::satisfiable) found_.values = deducer_->values();
  return answer;
}

}  // namespace bj
