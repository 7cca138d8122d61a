#include "library/proof/refutation.h"

#include "library/formula/assertion.h"
#include "library/kernel/lemma_maker.h"

namespace bj {
namespace {

class refutation_builder {
 public:
  refutation_builder(clause_id empty_clause, const cnf& formula, watchdog& guard)
      : guard_(guard), checker_(formula, guard), notes_(std::size_t{empty_clause} + 1, no_id) {
    notes_[empty_clause] = empty_clause;
  }

  /// Steps come from the last to the first, so the first to name a clause is its last user.
  void trace(const step_record::step& step) {
    guard_.poll(1);
    if (!is_needed(step)) return;
    guard_.poll(step.hints.size() / 2);
    literals_ += step.clause.size();
    for (const clause_id hint : step.hints) {
      if (is_given(hint)) continue;
      BJ_REQUIRE(hint < step.id);
      if (notes_[hint] == no_id) notes_[hint] = step.id;
    }
  }

  void keep_steps_within(std::size_t most_literals, variable num_vars) {
    if (literals_ <= most_literals) steps_.emplace().steps = cnf(num_vars);
  }

  /// Steps come from the first to the last.
  void check(const step_record::step& step, const step_listener& listen) {
    guard_.poll(1);
    if (!is_needed(step)) return;
    hints_.resize(step.hints.size());
    ended_.clear();
    for (std::size_t at = 0; at < hints_.size(); ++at) {
      const clause_id hint = step.hints[at];
      hints_[at] = is_given(hint) ? hint : notes_[hint];
      if (is_given(hint)) continue;
      slot_state& used = slots_.at(hints_[at]);
      if (used.last_user != step.id) continue;
      used.last_user = no_id;
      ended_.push_back(hints_[at]);
    }
    const std::uint32_t slot = take_slot();
    if (step.use != nullptr) {
      checker_.derive_by_use(slot, step.clause, *step.use);
    } else {
      checker_.derive(slot, step.clause, hints_);
    }
    if (listen) listen({slot, step.clause, hints_, step.use});
    slots_[slot].last_user = std::exchange(notes_[step.id], slot);
    if (steps_) keep(step, *steps_, slots_[slot]);
    free_slots_.insert(free_slots_.end(), ended_.begin(), ended_.end());
  }

  refutation finish() {
    refutation found{checker_.core(), lemma_maker::by_replay(checker_, guard_), std::move(steps_)};
    BJ_REQUIRE(found.proved != nullptr);
    return found;
  }

 private:
  struct slot_state {
    clause_id last_user = no_id;
    /// Among the steps that are kept.
    clause_index position = 0;
  };

  bool is_needed(const step_record::step& step) const {
    return step.id < notes_.size() && notes_[step.id] != no_id;
  }

  std::uint32_t take_slot() {
    if (free_slots_.empty()) {
      slots_.emplace_back();
      return static_cast<std::uint32_t>(slots_.size() - 1);
    }
    const std::uint32_t slot = free_slots_.back();
    free_slots_.pop_back();
    return slot;
  }

  void keep(const step_record::step& step, derivation& kept, slot_state& slot) {
    slot.position = kept.steps.size();
    kept.steps.add(step.clause);
    kept.last_needed.push_back(slot.position);
    for (const std::uint32_t ended : ended_)
      kept.last_needed[slots_[ended].position] = slot.position;
    if (step.use == nullptr || !step.use->used) return;
    const auto map = static_cast<std::uint32_t>(kept.maps.size());
    kept.uses.push_back({slot.position, step.use->used->name, {map}});
    kept.maps.push_back(step.use->map);
  }

  watchdog& guard_;
  replay checker_;
  /// By id: no_id if the step is not needed, else its last user, and once it is checked its slot.
  std::vector<std::uint32_t> notes_;
  std::size_t literals_ = 0;
  std::vector<slot_state> slots_;
  std::vector<std::uint32_t> free_slots_;
  /// Of the step at hand: its hints as slots, and those that nothing later needs.
  std::vector<clause_id> hints_;
  std::vector<std::uint32_t> ended_;
  std::optional<derivation> steps_;
};

}  // namespace

std::optional<refutation> refutation_in(const step_record& record, clause_id empty_clause,
                                        const cnf& formula, std::size_t most_literals,
                                        watchdog& guard, const step_listener& listen) {
  if (!record.kept()) return std::nullopt;
  refutation_builder builder(empty_clause, formula, guard);
  if (!record.backwards([&](const step_record::step& step) { builder.trace(step); })) return {};
  builder.keep_steps_within(most_literals, formula.num_vars());
  if (!record.forwards([&](const step_record::step& step) { builder.check(step, listen); }))
    return {};
  return builder.finish();
}

}  // namespace bj
