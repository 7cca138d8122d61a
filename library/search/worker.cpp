#include "library/search/worker.h"

#include <algorithm>
#include <numeric>

#include "library/kernel/model_check.h"
#include "library/search/time_share.h"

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
      revisions_(context_),
      keeper_(context_, &revisions_) {}

void worker::make_engines(std::uint32_t thread, piece_board* pieces) {
  for (const engine_row& row : options_.engines) {
    std::unique_ptr<engine> made = row.make({context_, options_, counters_, revisions_,
                                             brain_->log(), assumptions_.size(), thread, pieces});
    if (made) engines_.push_back({std::move(made), row.work});
  }
}

void worker::start_brain(const deducing_options& options, const brain_links& links,
                         piece_board* pieces) {
  brain_.emplace(context_.formula, options, links, guard_);
  make_engines(links.thread, pieces);
}

void worker::borrow_brain(deducing_search& lent, clause_view assumptions, ticks head_start) {
  brain_.emplace(context_.formula, lent, counters_.deducing, guard_);
  head_start_ = head_start;
  assumptions_ = assumptions;
  revisions_.note_earlier_work(lent.work());
  make_engines(0, nullptr);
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
    charge(context_.recall_work, counters_.training_work);
  } else if (running_engine* const due = due_engine(deducing_elsewhere)) {
    run_engine(*due);
    charge(due->spent, counters_.*due->counter);
  } else {
    answer = deduce();
    brain_answered_ = answer != verdict::unknown;
    charge(deducing_work_, counters_.deducing_work);
    revisions_.note_turn(before - start_, guard_.spent() - before, false, false);
  }
  if (found_.values) {
    found_.values = checked_model(std::move(*found_.values), context_.formula);
    const ticks guide = revisions_.advice().work_of_guide;
    counters_.training.recalled_work += guide - std::min(guide, work());
  }
  if (found_.refuted && brain_->borrowed()) {
    drop_idle_assumptions(*found_.refuted);
    import(*found_.refuted);
  }
  if (!brain_answered_) answer = found_.answer();
  if (answer == verdict::unknown) {
    if (options_.is_conflict_limit(counters_.laps())) guard_.expired_now(0);
    guard_.poll(0);
    if (recalled_) lemmas_.store().flush_if_due();
  }
  return answer;
}

void worker::run_engine(running_engine& due) {
  const ticks before = work();
  found_ = due.reasoner->run(turn_length);
  for (const engine::derived_clause& derived : found_.derived) hand_over(derived);
  brain_->news().post(found_);
  revisions_.note_turn(before, work() - before, due.counter == &solve_counters::circuit_work,
                       found_.reduced != nullptr);
  if (found_.reduced) deduced_before_reduction_ = deducing_work_;
  if (found_.so_far) revisions_.keep_so_far(*found_.so_far, brain_->log());
  found_.so_far.reset();
  found_.reduced.reset();
  found_.taught.reset();
}

std::optional<brain_refutation> worker::refutation_of_brain() {
  if (!brain_answered_ || found_.values || brain_->borrowed()) return std::nullopt;
  return brain_refutation{brain_->if_any()->derive_failure(),
                          deducing_work_ - deduced_before_reduction_};
}

void worker::release_engines() {
  for (const running_engine& each : engines_) revisions_.collect(*each.reasoner);
  engines_.clear();
}

void worker::keep_progress() {
  release_engines();
  keep_lemmas_of_engines();
  const auto lasting = static_cast<clause_index>(context_.formula.size() - assumptions_.size());
  unless_stopped(
      [&] { revisions_.keep_progress(brain_->if_any(), brain_->log(), lasting, work()); });
}

worker::running_engine* worker::due_engine(ticks deducing_elsewhere) {
  if (deducing_work_ < head_start_) return nullptr;
  for (auto each = engines_.begin(); each != engines_.end();) {
    const std::optional<engine::terms> bid = each->reasoner->bid();
    if (!bid) {
      // One that has finished may hold a copy of the formula.
      revisions_.collect(*each->reasoner);
      each = engines_.erase(each);
      continue;
    }
    if (is_due(*bid, each->spent, deducing_work_ + deducing_elsewhere,
               context_.formula.num_vars())) {
      return &*each;
    }
    ++each;
  }
  return nullptr;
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
  if (!tidy_up(clause)) return;
  std::optional<proof_graph> proof;
  if (!options_.streams.empty()) {
    proof = lemmas_.assemble(single_use(reason, context_.formula.num_vars(), clause));
  }
  brain_->ready().import(clause, reason, proof ? &*proof : nullptr);
  counters_.deducing = brain_->counters();
}

/// A check relies on any assumption that makes a clause of the lemma true, even if the formula has
/// that clause. So this checks again, with only those that the lemma states.
void worker::drop_idle_assumptions(checked_use& refuted) {
  const proposal& use = refuted.use;
  if (!use.used) return;
  std::vector<quanton> stated;
  for (const clause_view clause : use.used->clauses) {
    if (clause.size() == 1) stated.push_back(image(use.map, clause[0]));
  }
  std::ranges::sort(stated);
  const auto is_stated = [&](quanton literal) {
    return std::ranges::binary_search(stated, literal);
  };
  if (std::ranges::all_of(assumptions_among(refuted.needs), is_stated)) return;

  const auto lasting = static_cast<clause_index>(context_.formula.size() - assumptions_.size());
  std::vector<clause_index> kept(lasting);
  std::iota(kept.begin(), kept.end(), 0);
  for (clause_index at = 0; at < assumptions_.size(); ++at) {
    if (is_stated(assumptions_[at])) kept.push_back(lasting + at);
  }
  const cnf host = context_.formula.subset(kept);
  std::optional<premises> needs = use_check(host, guard_).check(use, {});
  if (!needs) return;
  for (clause_index& index : needs->clauses) index = kept[index];
  refuted.needs = std::move(*needs);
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
  return found_.refuted ? assumptions_among(found_.refuted->needs) : deducer().failed();
}

verdict worker::deduce() {
  const verdict answer = brain_->ready().solve(turn_length, assumptions_,
                                               options_.conflicts_to_pause(counters_.laps()));
  counters_.deducing = brain_->counters();
  if (answer != verdict::satisfiable) return answer;
  model values = deducer().values();
  if (brain_->is_on_recalled() && !satisfies(values, context_.formula)) {
    brain_->start_afresh();
    return verdict::unknown;
  }
  found_.values = std::move(values);
  return answer;
}

}  // namespace bj
