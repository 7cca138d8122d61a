#include "library/brain/search/searcher.h"

#include <algorithm>

#include "library/brain/search/lucky.h"

namespace bj {
namespace {

/// Compacting waits until one variable in so many can go, and some more.
constexpr variable inactive_share = 10;
constexpr variable least_inactive = 100;

}  // namespace

searcher::searcher(brain& state, const deducing_options& options)
    : brain_(state),
      options_(options),
      analyzer_(state, options.shrink),
      decisions_(state, options),
      restarts_(options),
      reducer_(state, options),
      rephaser_(state, options, decisions_),
      eliminated_(state),
      simplifier_(state, options, eliminated_),
      tracer_(state) {
  decisions_.set_stable(restarts_.stable());
}

void searcher::grow() {
  analyzer_.grow(brain_.num_vars());
  decisions_.grow();
}

void searcher::return_to_root() { decisions_.backtrack(0); }

clause_view searcher::take_in(clause_view literals) {
  inner_.clear();
  for (const quanton literal : literals) {
    const bool is_eliminated = brain_.has_eliminated(literal.var());
    if (is_eliminated || brain_.names().is_dropped(literal.var())) return_to_root();
    if (is_eliminated) {
      const std::vector<variable> restored = eliminated_.restore(literal.var());
      grow();
      for (const variable var : restored) decisions_.restore(var);
    }
    inner_.push_back(brain_.admit(literal));
  }
  return inner_;
}

model searcher::values() const {
  const variable_map& names = brain_.names();
  model result = dropped_values_;
  result.resize(names.num_outer());
  for (const quanton literal : brain_.trail()) {
    result[names.outer(literal).var()] = !literal.negative();
  }
  for (variable var = 0; var < wishes_.size(); ++var) {
    if (brain_.has_eliminated(var)) result[var] = wishes_[var] == truth::yes;
  }
  eliminated_.complete(result);
  return result;
}

void searcher::assume(clause_view outer) {
  const clause_view assumptions = take_in(outer);
  grow();
  const auto [old_end, new_end] = std::ranges::mismatch(assumptions_, assumptions);
  if (old_end == assumptions_.end() && new_end == assumptions.end()) return;
  decisions_.backtrack(static_cast<std::uint32_t>(old_end - assumptions_.begin()));
  for (const quanton literal : assumptions_) brain_.flags(literal.var()).frozen = false;
  assumptions_.assign(assumptions.begin(), assumptions.end());
  for (const quanton literal : assumptions_) brain_.flags(literal.var()).frozen = true;
}

void searcher::pursue(clause_view outer) {
  const clause_view goals = take_in(outer);
  goals_.assign(goals.rbegin(), goals.rend());
  for (const quanton goal : goals_) brain_.flags(goal.var()).frozen = true;
}

void searcher::set_phases(clause_view outer) {
  return_to_root();
  wishes_.resize(brain_.names().num_outer(), truth::open);
  for (const quanton literal : outer) wishes_[literal.var()] = phase_of(literal);
}

void searcher::heed(const experience& earlier) {
  return_to_root();
  start_over();
  std::vector<quanton> choices;
  for (const quanton choice : earlier.choices) {
    if (!brain_.names().is_dropped(choice.var())) choices.push_back(brain_.names().inner(choice));
  }
  decisions_.prefer(choices);
  if (earlier.from_model) decisions_.keep_to(choices);
  reducer_.catch_up(earlier.reductions);
  luck_tried_ = true;
}

void searcher::start_over() {
  restarts_.start_over(searched());
  if (!restarts_.stable()) decisions_.set_stable(false);
  decisions_.aims_when_focused = false;
}

void searcher::describe(reduction& left, experience& gained) const {
  eliminated_.write_repairs(left.repairs);
  left.goals.assign(goals_.rbegin(), goals_.rend());
  gained.choices = decisions_.preferences();
  for (std::vector<quanton>* literals : {&left.goals, &gained.choices}) {
    for (quanton& literal : *literals) literal = brain_.names().outer(literal);
  }
  gained.reductions = reducer_.rounds();
}

std::vector<quanton> searcher::failed() const {
  std::vector<quanton> outer;
  outer.reserve(failed_.size());
  for (const quanton literal : failed_) outer.push_back(brain_.names().outer(literal));
  return outer;
}

clause_id searcher::derive_failure() {
  if (brain_.refuted()) return brain_.empty_clause();
  std::vector<quanton> clause;
  clause.reserve(failed_.size());
  for (const quanton literal : failed_) clause.push_back(~literal);
  const variable last = failed_.back().var();
  if (brain_.signal(last).level == 0) tracer_.hints.assign(1, brain_.unit_of(last));
  return brain_.derive(clause, tracer_.hints);
}

/// Only a late goal may have a model, and the others be hard. So the first spells of the stable
/// mode are left free, and every fourth after those.
bool searcher::pursues_goal() const {
  const std::uint64_t spell = brain_.counters.mode_switches / 2;
  return !goals_.empty() && !(restarts_.stable() && (spell < 2 || spell % 4 == 0));
}

verdict searcher::run(ticks limit, std::uint64_t conflicts) {
  const std::uint64_t conflicts_before = brain_.counters.conflicts;
  failed_.clear();
  do {
    if (brain_.level() == 0) {
      if (!brain_.settle()) return verdict::unsatisfiable;
    } else if (const neuron_ref conflict = brain_.propagate(); conflict != no_neuron) {
      learn_from(conflict);
      continue;
    }
    if (theory_) {
      const theory_link::outcome said = theory_->consult();
      if (said.conflict != no_neuron) learn_from(said.conflict);
      if (said.has_acted) continue;
    }
    const bool complete = brain_.trail().size() == brain_.num_vars();
    if (!complete && sharer_ && sharer_->due()) {
      sharer_->share();
    } else if (!complete && inprocessing_due()) {
      inprocess();
    } else if (!complete && restarts_.restart_due()) {
      restart();
    } else if (const verdict answer = choose(); answer != verdict::unknown) {
      start_over();
      return answer;
    }
  } while (brain_.meter.spent() < limit &&
           brain_.counters.conflicts - conflicts_before < conflicts);
  return brain_.refuted() ? verdict::unsatisfiable : verdict::unknown;
}

void searcher::learn_from(neuron_ref conflict) {
  learned_clause& learned = analyzer_.analyze(conflict);
  ++brain_.counters.conflicts;
  brain_.counters.recoils += brain_.level() - learned.level;
  restarts_.note_conflict(learned.glue);
  decisions_.bump(learned.involved);
  decisions_.backtrack(learned.level);

  const clause_id id = brain_.assert_learned(learned.literals, learned.hints, learned.glue);
  if (sharer_ && learned.literals.size() > 1) sharer_->consider(learned, id);
  if (learned.literals.size() <= longest_exported) {
    export_clause(brain_.names().outer(learned.literals, inner_));
  }
}

void searcher::restart() {
  const auto assumed = std::min(
      brain_.level(), static_cast<std::uint32_t>(pursues_goal() ? 1 : assumptions_.size()));
  const std::uint32_t level = options_.reuse_trail ? decisions_.reusable_level(assumed) : assumed;
  ++brain_.counters.restarts;
  brain_.counters.reused_levels += level - assumed;
  restarts_.restarted();
  decisions_.backtrack(level);
}

bool searcher::luck_due() const {
  // With few variables, a few conflicts cost no more than the attempt.
  return !luck_tried_ && options_.lucky && assumptions_.empty() && wishes_.empty() &&
         brain_.num_vars() >= options_.period;
}

bool searcher::compaction_due() const {
  return brain_.level() == 0 && options_.compact && !theory_ &&
         brain_.num_inactive() >
             kept_inactive_ + brain_.num_vars() / inactive_share + options_.scaled(least_inactive);
}

void searcher::compact() {
  if (sharer_) sharer_->offer_units();
  dropped_values_.resize(brain_.names().num_outer());
  for (const quanton unit : brain_.trail()) {
    dropped_values_[brain_.names().outer(unit).var()] = !unit.negative();
  }
  const std::vector<variable> kept = brain_.compact();
  for (std::vector<quanton>* literals : {&assumptions_, &goals_}) {
    for (quanton& literal : *literals) {
      const auto place = std::ranges::lower_bound(kept, literal.var()) - kept.begin();
      literal = {static_cast<variable>(place), literal.negative()};
    }
  }
  decisions_.renumber(kept);
  if (sharer_) sharer_->renumber();
  kept_inactive_ = brain_.num_inactive();
  ++brain_.counters.compactions;
}

bool searcher::inprocessing_due() const {
  return luck_due() || compaction_due() || reducer_.due() || restarts_.switch_due(searched()) ||
         (restarts_.stable() && rephaser_.due()) || simplifier_.due(searched());
}

void searcher::inprocess() {
  return_to_root();
  const ticks before = brain_.meter.spent();
  try {
    run_due_task();
  } catch (const stopped&) {
    // The task's choices are not the search's, but it may have drawn them from the heuristic.
    brain_.backtrack(0);
    decisions_.set_stable(restarts_.stable());
    inprocessing_work_ += brain_.meter.spent() - before;
    throw;
  }
  inprocessing_work_ += brain_.meter.spent() - before;
}

void searcher::run_due_task() {
  const ticks work = searched();
  if (luck_due()) {
    luck_tried_ = true;
    try_lucky_phases(brain_);
  } else if (compaction_due()) {
    compact();
  } else if (reducer_.due()) {
    reducer_.run();
  } else if (simplifier_.due(work)) {
    simplifier_.run(work);
  } else if (restarts_.switch_due(work)) {
    restarts_.switch_mode(work);
    decisions_.set_stable(restarts_.stable());
    decisions_.aims_when_focused = restarts_.switches() % 4 == 2;
    ++brain_.counters.mode_switches;
  } else if (restarts_.stable() && rephaser_.due()) {
    rephaser_.run(work);
  }
}

verdict searcher::choose() {
  if (brain_.level() < assumptions_.size()) {
    const quanton assumed = assumptions_[brain_.level()];
    if (brain_.is_false(assumed)) {
      tracer_.trace({&assumed, 1});
      for (const quanton literal : tracer_.clause) failed_.push_back(~literal);
      failed_.push_back(assumed);
      return verdict::unsatisfiable;
    }
    brain_.choose(assumed);
    return verdict::unknown;
  }
  for (; brain_.level() == 0 && pursues_goal(); goals_.pop_back()) {
    if (brain_.is_open(goals_.back())) {
      brain_.choose(goals_.back());
      return verdict::unknown;
    }
    ++brain_.counters.goals;
  }
  const std::optional<quanton> choice = decisions_.next();
  if (!choice) return verdict::satisfiable;
  ++brain_.counters.choices;
  brain_.choose(wishes_.empty() ? *choice : as_wished(*choice));
  return verdict::unknown;
}

quanton searcher::as_wished(quanton choice) const {
  const variable outer = brain_.names().outer(choice).var();
  if (outer >= wishes_.size() || wishes_[outer] == truth::open) return choice;
  return {choice.var(), wishes_[outer] == truth::no};
}

}  // namespace bj
