#include "library/models/propagator.h"

#include <algorithm>

#include "library/formula/canon_cnf.h"
#include "library/formula/occurrences.h"

namespace bj {

propagator::propagator(const cnf& formula, watchdog& guard)
    : guard_(guard),
      clauses_(sorted_form(formula, identity(formula.num_vars()), formula.num_vars(), guard)),
      implied_(clauses_.num_codes(),
               [&](const auto& add) {
                 each_clause(clauses_, guard, [&](clause_index, clause_view clause) {
                   if (clause.size() != 2) return;
                   add((~clause[0]).code(), clause[1]);
                   add((~clause[1]).code(), clause[0]);
                 });
               }),
      holding_(occurrences(clauses_, guard, 3)),
      watches_(clauses_.num_codes()),
      watched_(clauses_.size()),
      values_(clauses_.num_codes()) {
  each_clause(clauses_, guard, [&](clause_index index, clause_view clause) {
    if (clause.size() < 3) return;
    watches_[clause[0].code()].push_back({index, clause[1]});
    watches_[clause[1].code()].push_back({index, clause[0]});
    watched_[index] = clause[0].code() ^ clause[1].code();
  });
  each_clause(clauses_, guard, [&](clause_index, clause_view clause) {
    if (consistent_ && clause.size() < 2) consistent_ = !clause.empty() && assume(clause[0]);
  });
}

bool propagator::assume(quanton literal) {
  if (!is_open(literal)) return is_true(literal);
  std::size_t next = trail_.size();
  set(literal);
  for (; next < trail_.size(); ++next) {
    const quanton cause = trail_[next];
    guard_.poll(2 + implied_by(cause).size() / 4 + watches_[(~cause).code()].size());
    for (const quanton effect : implied_by(cause)) {
      if (is_false(effect)) return false;
      if (is_open(effect)) set(effect);
    }
    if (!visit_watches(~cause)) return false;
  }
  return true;
}

void propagator::undo(std::size_t length) {
  for (; trail_.size() > length; trail_.pop_back()) {
    values_[trail_.back().code()] = 0;
    values_[(~trail_.back()).code()] = 0;
  }
}

void propagator::set(quanton literal) {
  values_[literal.code()] = 1;
  values_[(~literal).code()] = -1;
  trail_.push_back(literal);
}

bool propagator::visit_watches(quanton falsified) {
  std::vector<watch>& watches = watches_[falsified.code()];
  for (std::size_t position = 0; position < watches.size();) {
    watch& current = watches[position++];
    if (is_true(current.blocker)) continue;
    const quanton other = quanton::from_code(watched_[current.clause] ^ falsified.code());
    current.blocker = other;
    if (is_true(other)) continue;

    // The search for a new watch goes round from the old one, so that a clause whose literals fall
    // one by one is passed over once, and not once for each.
    const clause_view clause = clauses_[current.clause];
    const auto usable = [&](quanton literal) { return literal != other && !is_false(literal); };
    const auto start = std::upper_bound(clause.begin(), clause.end(), falsified);
    auto found = std::find_if(start, clause.end(), usable);
    if (found == clause.end()) found = std::find_if(clause.begin(), start - 1, usable);
    if (*found != falsified) {
      watched_[current.clause] = other.code() ^ found->code();
      watches_[found->code()].push_back(current);
      watches[--position] = watches.back();
      watches.pop_back();
    } else if (is_false(other)) {
      return false;
    } else {
      set(other);
    }
  }
  return true;
}

}  // namespace bj
