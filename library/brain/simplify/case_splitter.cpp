#include "library/brain/simplify/case_splitter.h"

namespace bj {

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
    const clause_id id = brain_.past.derive(attempt_, fired_);
    add_premise(attempt_, id);
    if (attempt_.size() == goal.size()) return id;
    attempt_.pop_back();
  }
}

void case_splitter::make_false(quanton literal) {
  is_false_[literal.code()] = 1;
  falsified_.push_back(literal);
}

quanton case_splitter::examine(clause_view clause) {
  fired_.clear();
  for (const quanton literal : clause) make_false(literal);
  for (;;) {
    brain_.meter.poll(literals_.size() / 2);
    const std::size_t known = fired_.size();
    quanton split = quanton::truth();
    for (const premise& given : premises_) {
      std::size_t num_open = 0;
      bool holds = false;
      quanton open;
      for (const quanton literal : clause_view(literals_).subspan(given.start, given.size)) {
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
      fired_.push_back(given.id);
      if (num_open == 0) return quanton::falsity();
      make_false(~open);
    }
    if (fired_.size() == known) return split;
  }
}

}  // namespace bj
