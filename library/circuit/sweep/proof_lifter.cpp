#include "library/circuit/sweep/proof_lifter.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj::circuits {

proof_lifter::proof_lifter(const cnf& formula, id_view ids, const substitution& names,
                           const equality& claim, proof_log& log, watchdog& guard)
    : formula_(formula),
      ids_(ids),
      names_(names),
      claim_(claim),
      log_(log),
      guard_(guard),
      false_in_(2 * (std::size_t{std::ranges::max(names).var()} + 1)) {}

void proof_lifter::lift(const step_record::step& step) {
  // A search may derive the empty clause again from itself.
  if (concluded_) return;
  concluded_ = step.clause.empty();
  next_.literals.clear();
  for (const quanton literal : step.clause) next_.literals.push_back(image(names_, literal));
  next_.conditional = std::ranges::any_of(step.hints, [&](clause_id hint) {
    return is_given(hint) ? position_of(hint) >= ids_.size() : slots_[hint].conditional;
  });
  if (next_.conditional) {
    next_.ids = {derive_case(next_, step.hints, false), derive_case(next_, step.hints, true)};
  } else {
    hints_.clear();
    for (const clause_id hint : step.hints) {
      hints_.push_back(is_given(hint) ? ids_[position_of(hint)] : slots_[hint].ids[0]);
    }
    next_.ids = {log_.derive(next_.literals, hints_, guard_), no_id};
  }
  if (concluded_) conclusion_ = std::exchange(next_.ids, {no_id, no_id});
  if (step.id == slots_.size()) slots_.emplace_back();
  release(slots_[step.id]);
  std::swap(slots_[step.id], next_);
}

/// Makes in clause_ what a step is in a case. False if that is a tautology.
bool proof_lifter::widen(const lifted& step, bool negative) {
  clause_ = step.literals;
  if (!step.conditional) return true;
  std::array<quanton, 2> room;
  const clause_view added = claim_.clause(negative, room);
  for (const quanton literal : added) {
    if (std::ranges::find(step.literals, ~literal) != step.literals.end()) return false;
    if (std::ranges::find(step.literals, literal) == step.literals.end())
      clause_.push_back(literal);
  }
  return !added.empty();
}

/// With more literals false from the start, a hint may be true, or be a conflict sooner.
clause_id proof_lifter::derive_case(const lifted& step, id_view hints, bool negative) {
  if (!widen(step, negative)) return no_id;
  ++stamp_;
  for (const quanton literal : clause_) false_in_[literal.code()] = stamp_;
  guard_.poll(2 * hints.size());
  hints_.clear();
  for (const clause_id hint : hints) {
    std::uint32_t num_left = 0;
    std::uint32_t code_left = 0;
    const auto note = [&](quanton literal) {
      const std::uint32_t left = false_in_[literal.code()] == stamp_ ? 0 : 1;
      num_left += left;
      code_left += left * literal.code();
    };
    clause_id id = no_id;
    if (is_given(hint)) {
      if (position_of(hint) < ids_.size()) id = ids_[position_of(hint)];
      for (const quanton literal : formula_[position_of(hint)]) note(image(names_, literal));
    } else {
      id = slots_[hint].ids[slots_[hint].conditional && negative];
      for (const quanton literal : slots_[hint].literals) note(literal);
    }
    if (num_left == 1 && false_in_[code_left ^ 1] == stamp_) continue;
    BJ_REQUIRE(num_left <= 1);
    hints_.push_back(id);
    if (num_left == 0) break;
    false_in_[code_left ^ 1] = stamp_;
  }
  return log_.derive(clause_, hints_, guard_);
}

void proof_lifter::release(lifted& step) {
  if (!log_.deletes()) return;
  for (const bool negative : {false, true}) {
    if (step.ids[negative] != no_id && widen(step, negative))
      log_.remove(step.ids[negative], clause_);
  }
}

std::array<clause_id, 2> proof_lifter::finish() {
  for (lifted& step : slots_) release(step);
  return conclusion_;
}

}  // namespace bj::circuits
