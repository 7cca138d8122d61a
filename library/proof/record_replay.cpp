#include "library/proof/record_replay.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {
namespace {

/// The last user of a target, which is after all steps.
constexpr clause_id the_caller = first_given_id - 1;

}  // namespace

record_replay::record_replay(const step_record& record, id_view targets, const cnf& formula,
                             watchdog& guard)
    : record_(record), guard_(guard), checker_(formula, guard) {
  for (const clause_id id : targets) {
    if (is_given(id)) continue;
    if (id >= notes_.size()) notes_.resize(std::size_t{id} + 1, no_id);
    notes_[id] = the_caller;
  }
}

void record_replay::start_from(id_view ids, substitution inward) {
  inward_ = std::move(inward);
  // The last entry stands for all positions past the others.
  givens_.assign(1, no_id);
  for (clause_index position = 0; position < ids.size(); ++position) {
    const clause_id id = ids[position];
    if (is_given(id)) {
      givens_.resize(std::max<std::size_t>(givens_.size(), position_of(id) + 2), no_id);
      givens_[position_of(id)] = given_id(position);
    } else if (id < notes_.size()) {
      notes_[id] = given_id(position);
    }
  }
}

clause_id record_replay::hint_for(clause_id id) const {
  if (!is_given(id)) return notes_[id];
  return givens_.empty() ? id : givens_[std::min<std::size_t>(position_of(id), givens_.size() - 1)];
}

bool record_replay::trace() {
  return record_.backwards([&](const step_record::step& step) { trace(step); }) && !lacks_clause_;
}

/// Steps come from the last to the first, so the first to name a clause is its last user.
void record_replay::trace(const step_record::step& step) {
  guard_.poll(1);
  if (!is_needed(step)) return;
  guard_.poll(step.hints.size() / 2);
  literals_ += step.clause.size();
  for (const clause_id hint : step.hints) {
    if (is_given(hint)) {
      lacks_clause_ |= hint_for(hint) == no_id;
      continue;
    }
    BJ_REQUIRE(hint < step.id);
    if (notes_[hint] == no_id) notes_[hint] = step.id;
  }
}

bool record_replay::check(std::optional<derivation>& kept, const step_listener& listen) {
  return record_.forwards([&](const step_record::step& step) {
    guard_.poll(1);
    if (is_needed(step)) check(step, kept, listen);
  });
}

void record_replay::check(step_record::step step, std::optional<derivation>& kept,
                          const step_listener& listen) {
  const bool is_entailed = step.hints.size() == 1 && step.hints[0] == last_entailing_;
  if (is_entailed) step.hints = {};
  translate(step);
  if (step.entails) {
    checker_.entail(*step.use, step.hints);
    last_entailing_ = step.id;
    kept.reset();
  } else {
    const std::uint32_t slot = take_slot();
    if (is_entailed) {
      checker_.derive_entailed(slot, step.clause);
    } else if (step.use != nullptr) {
      checker_.derive_by_use(slot, step.clause, *step.use);
    } else {
      checker_.derive(slot, step.clause, step.hints);
    }
    if (listen) listen({slot, step.clause, step.hints, step.use});
    slots_[slot].last_user = std::exchange(notes_[step.id], slot);
    if (kept) keep(step, *kept, slots_[slot]);
  }
  free_slots_.insert(free_slots_.end(), ended_.begin(), ended_.end());
}

/// Puts all but its id in the checker's terms, and fills ended_.
void record_replay::translate(step_record::step& step) {
  hints_.resize(step.hints.size());
  ended_.clear();
  for (std::size_t at = 0; at < hints_.size(); ++at) {
    hints_[at] = hint_for(step.hints[at]);
    if (is_given(hints_[at])) continue;
    slot_state& used = slots_.at(hints_[at]);
    if (used.last_user != step.id) continue;
    used.last_user = no_id;
    ended_.push_back(hints_[at]);
  }
  step.hints = hints_;
  if (inward_.empty()) return;
  // The new variables of an entailment's use are past those of either numbering.
  const auto rename = [&](quanton& literal) {
    if (literal.var() < inward_.size()) literal = image(inward_, literal);
  };
  clause_.assign(step.clause.begin(), step.clause.end());
  std::ranges::for_each(clause_, rename);
  step.clause = clause_;
  if (step.use == nullptr) return;
  use_ = *step.use;
  std::ranges::for_each(use_.map, rename);
  step.use = &use_;
}

std::uint32_t record_replay::take_slot() {
  if (free_slots_.empty()) {
    slots_.emplace_back();
    return static_cast<std::uint32_t>(slots_.size() - 1);
  }
  const std::uint32_t slot = free_slots_.back();
  free_slots_.pop_back();
  return slot;
}

void record_replay::keep(const step_record::step& step, derivation& kept, slot_state& slot) {
  slot.position = kept.steps.size();
  kept.steps.add(step.clause);
  kept.last_needed.push_back(slot.position);
  for (const std::uint32_t ended : ended_) kept.last_needed[slots_[ended].position] = slot.position;
  if (step.use == nullptr || !step.use->used) return;
  const auto map = static_cast<std::uint32_t>(kept.maps.size());
  kept.uses.push_back({slot.position, step.use->used->name, {map}});
  kept.maps.push_back(step.use->map);
}

}  // namespace bj
