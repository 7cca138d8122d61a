#include "library/training/lookahead.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj {

lookahead::lookahead(const cnf& formula, watchdog& guard)
    : formula_(formula),
      guard_(guard),
      implied_(formula.num_codes(),
               [&](const auto& add) {
                 each_clause(formula, guard, [&](clause_index, clause_view clause) {
                   if (clause.size() != 2) return;
                   add((~clause[0]).code(), clause[1]);
                   add((~clause[1]).code(), clause[0]);
                 });
               }),
      wide_(occurrences(formula, guard, 3)),
      false_count_(formula.size()),
      true_(formula.num_codes()) {
  for (const clause_view clause : formula) {
    if (consistent_ && clause.size() < 2) consistent_ = !clause.empty() && assume(clause[0]);
  }
}

bool lookahead::set(quanton literal) {
  if (is_false(literal)) return false;
  if (!is_true(literal)) {
    true_[literal.code()] = 1;
    trail_.push_back(literal);
  }
  return true;
}

bool lookahead::assume(quanton literal) {
  bool consistent = set(literal);
  while (consistent && propagated_ < trail_.size()) {
    const quanton next = trail_[propagated_++];
    for (const quanton implied : implied_by(next)) consistent = set(implied) && consistent;
    for (const clause_index index : wide_clauses(~next)) {
      ++false_count_[index];
      if (width(index) > 1) continue;
      const clause_view clause = formula_[index];
      const auto last = std::find_if(clause.begin(), clause.end(),
                                     [&](quanton member) { return !is_false(member); });
      consistent = last != clause.end() && set(*last) && consistent;
    }
    guard_.poll(3 + implied_by(next).size() / 2 + wide_clauses(~next).size());
  }
  return consistent;
}

void lookahead::undo(std::size_t length) {
  for (; propagated_ > length; --propagated_) {
    for (const clause_index index : wide_clauses(~trail_[propagated_ - 1])) --false_count_[index];
  }
  for (; trail_.size() > length; trail_.pop_back()) true_[trail_.back().code()] = 0;
}

}  // namespace bj
