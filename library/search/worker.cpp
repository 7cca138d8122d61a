#include "library/search/worker.h"

#include <algorithm>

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
      lemmas_(store, options.training, counters.training, guard, options.proves()),
      context_(formula, options.training, options.deducing, lemmas_, guard, counters.training,
               options.want_trace ? &trace_ : nullptr),
      keeper_(context_),
      sharing_(formula) {
  for (const engine_row& row : options.engines) engines_.push_back({row.make(context_), row.work});
}

void worker::start_brain(const deducing_options& options, proof_log& log, clause_exchange* exchange,
                         std::uint32_t thread) {
  deducing_ = options;
  log_ = &log;
  exchange_ = exchange;
  thread_ = thread;
}

void worker::borrow_brain(deducing_search& lent, clause_view assumptions) {
  deducer_ = &lent;
  assumptions_ = assumptions;
  borrowed_ = true;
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
    for (const engine::derived_clause& derived : found_.derived) hand_over(derived);
    charge(due->spent, counters_.*due->counter);
  } else {
    answer = deduce();
    brain_answered_ = answer != verdict::unknown;
    charge(deducing_work_, counters_.deducing_work);
  }
  if (found_.values) found_.values = checked_model(std::move(*found_.values), context_.formula);
  if (found_.refuted && borrowed_) import(*found_.refuted);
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

deducing_search& worker::started_brain() {
  if (deducer_ == nullptr) {
    own_deducer_ = std::make_unique<deducing_search>(deducing_, guard_, log_);
    own_deducer_->add(context_.formula);
    if (exchange_ != nullptr) own_deducer_->join(*exchange_, thread_);
    deducer_ = own_deducer_.get();
  }
  return *deducer_;
}

/// Checks an engine's clause, and gives the brain the part of it that the check needed.
void worker::hand_over(const engine::derived_clause& derived) {
  const lemma_ref& used = derived.reason.used;
  if (used && !lemmas_.provable(used)) return;
  std::vector<quanton> choices;
  for (const quanton literal : derived.literals) {
    BJ_REQUIRE(literal.var() < context_.formula.num_vars());
    choices.push_back(~literal);
  }
  const std::optional<checked_use> checked =
      context_.check(context_.formula_check(), derived.reason, choices);
  if (checked) import(*checked);
}

/// Gives the brain the clause that rules out the choices and assumptions that a use needed.
void worker::import(const checked_use& refuted) {
  const proposal& reason = refuted.use;
  // A borrowed brain outlives the assumptions.
  std::vector<quanton> choices = assumptions_among(refuted.needs);
  const clause_view own = refuted.needs.choices;
  const std::span<const clause_index> needed = refuted.needs.clauses;
  const cnf lasting = context_.formula.subset(needed.first(needed.size() - choices.size()));
  choices.insert(choices.end(), own.begin(), own.end());
  // What a check says that it needed is not trusted, and this brain may keep no record to replay.
  watchdog checking = guard_.aside();
  BJ_REQUIRE(use_check(lasting, checking).check(reason, choices).has_value());

  std::vector<quanton> clause;
  clause.reserve(choices.size());
  for (const quanton choice : choices) clause.push_back(~choice);
  std::sort(clause.begin(), clause.end());
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  const auto clash = [](quanton one, quanton other) { return one == ~other; };
  if (std::adjacent_find(clause.begin(), clause.end(), clash) != clause.end()) return;
  std::optional<proof_graph> proof;
  if (!options_.streams.empty()) {
    proof = lemmas_.assemble(single_use(reason, context_.formula.num_vars(), clause));
  }
  started_brain().import(clause, reason, proof ? &*proof : nullptr);
  counters_.deducing = deducer_->counters();
}

std::vector<quanton> worker::assumptions_among(const premises& needs) const {
  const std::size_t first_assumed = context_.formula.size() - assumptions_.size();
  std::vector<quanton> needed;
  for (const clause_index index : needs.clauses) {
    if (index >= first_assumed) needed.push_back(assumptions_[index - first_assumed]);
  }
  return needed;
}

std::vector<quanton> worker::failed() const {
  return found_.refuted ? assumptions_among(found_.refuted->needs) : deducer_->failed();
}

verdict worker::deduce() {
  const verdict answer = started_brain().solve(turn_length, assumptions_);
  counters_.deducing = deducer_->counters();
  if (answer == verdict::satisfiable) found_.values = deducer_->values();
  return answer;
}

}  // namespace bj
