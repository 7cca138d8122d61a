#include "library/brain/simplify/case_splitter.h"

namespace bj {

void case_splitter::clear() {
  for (const premise& split : cases_) brain_.log.remove(split.id, literals_of(split));
  cases_.clear();
  premises_.clear();
  literals_.clear();
}

void case_splitter::add_premise(clause_view clause, clause_id id) {
  premises_.push_back({literals_.size(), clause.size(), id});
  literals_.insert(literals_.end(), clause.begin(), clause.end());
}

std::optional<clause_id> case_splitter::prove(clause_view goal) {
  attempt_.assign(goal.begin(), goal.end());
  for (;;) {
    const quanton split = examine(attempt_);
    for (const quanton literal : falsified_) is_false_[literal.code()] = 0;
    falsified_.clear();
    if (split == quanton::truth()) return std::nullopt;
    if (split != quanton::falsity()) {
      attempt_.push_back(split);
      continue;
    }
    // As a premise, the refuted case makes the other one follow by propagation.
    units_.insert(units_.end(), fired_.begin(), fired_.end());
    const clause_id id = brain_.derive(attempt_, units_);
    add_premise(attempt_, id);
    if (attempt_.size() == goal.size()) return id;
    cases_.push_back(premises_.back());
    attempt_.pop_back();
  }
}

void case_splitter::make_false(quanton literal) {
  is_false_[literal.code()] = 1;
  falsified_.push_back(literal);
}

void case_splitter::fire(const premise& given) {
  fired_.push_back(given.id);
  if (!brain_.log.active()) return;
  for (const quanton literal : literals_of(given)) {
    if (is_false_[literal.code()] != 0 || !brain_.is_false(literal)) continue;
    make_false(literal);
    units_.push_back(brain_.unit_of(literal.var()));
  }
}

quanton case_splitter::examine(clause_view clause) {
  fired_.clear();
  units_.clear();
  for (const quanton literal : clause) make_false(literal);
  for (;;) {
    brain_.meter.poll(literals_.size() / 2);
    const std::size_t known = fired_.size();
    quanton split = quanton::truth();
    for (const premise& given : premises_) {
      std::size_t num_open = 0;
      bool holds = false;
      quanton open;
      for (const quanton literal : literals_of(given)) {
        holds |= is_false(~literal);
        if (is_false(literal)) continue;
        ++num_open;
        open = literal;
      }
      if (num_open > 0 && holds) continue;
      if (num_open > 1) {
        if (split.constant()) split = open;
        continue;
      }
      fire(given);
      if (num_open == 0) return quanton::falsity();
      make_false(~open);
    }
    if (fired_.size() == known) return split;
  }
}

}  // namespace bj
