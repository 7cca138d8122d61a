#include "library/proof/hint_finder.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj::proofs {

hint_finder::hint_finder(const cnf& formula, step_writer& out, watchdog& guard)
    : out_(out),
      guard_(guard),
      first_fresh_(formula.num_vars()),
      watches_(formula.num_codes()),
      true_(formula.num_codes()),
      variables_(formula.num_vars()) {
  for (clause_index index = 0; index < formula.size() && !out_.finished(); ++index) {
    guard_.poll(1 + formula[index].size());
    set_.assign(formula[index]);
    if (set_.tautology()) continue;
    // Checkers count a repeated literal twice, so such a clause would never look like a unit.
    hints_.assign(1, given_id(index));
    const bool repeats = set_.members().size() < formula[index].size();
    settle(hold(set_.members(), repeats ? write(set_.members()) : given_id(index)));
  }
}

clause_id hint_finder::add(clause_view clause) {
  if (out_.finished()) return no_id;
  make_room(clause);
  hints_.clear();
  if (!find_hints(clause)) find_resolvent_hints(clause);
  const clause_id id = write(clause);
  const place added = hold(clause, id);
  set_.assign(clause);
  by_hash_.emplace(set_.hash(), added);
  settle(added);
  return id;
}

void hint_finder::remove(clause_view clause) {
  if (clause.size() < 2) return;
  set_.assign(clause);
  const auto [first, last] = by_hash_.equal_range(set_.hash());
  const auto found = std::find_if(first, last, [&](const auto& entry) {
    return clauses_[entry.second].size == clause.size() && set_.has_all(literals_of(entry.second));
  });
  if (found == last) return;
  clauses_[found->second].removed = true;
  out_.remove(clauses_[found->second].id, clause);
  by_hash_.erase(found);
}

void hint_finder::make_room(clause_view clause) {
  for (const quanton literal : clause) {
    if (literal.var() < variables_.size()) continue;
    variables_.resize(std::size_t{literal.var()} + 1);
    true_.resize(2 * variables_.size());
    watches_.resize(2 * variables_.size());
    holding_.resize(2 * (variables_.size() - first_fresh_));
  }
}

/// With the hints at hand.
clause_id hint_finder::write(clause_view clause) {
  const clause_id id = out_.next_id();
  if (is_given(id)) throw write_failure("the proof has too many steps");
  out_.add(id, clause, hints_, partners_);
  partners_.clear();
  out_.drain(guard_);
  return id;
}

hint_finder::place hint_finder::hold(clause_view clause, clause_id id) {
  const auto added = static_cast<place>(clauses_.size());
  clauses_.push_back({literals_.size(), static_cast<std::uint32_t>(clause.size()), id});
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  for (const quanton literal : clause) {
    if (literal.var() >= first_fresh_) holding_[literal.code() - 2 * first_fresh_].push_back(added);
  }
  return added;
}

/// Watches a new clause, and writes the units that follow with it, or the empty clause.
void hint_finder::settle(place clause) {
  const std::span<quanton> literals = literals_of(clause);
  if (std::ranges::any_of(literals, [&](quanton literal) { return is_true(literal); })) return;
  const auto open = std::partition(literals.begin(), literals.end(),
                                   [&](quanton literal) { return !is_true(~literal); });
  if (open - literals.begin() >= 2) {
    watches_[literals[0].code()].push_back({literals[1], clause});
    watches_[literals[1].code()].push_back({literals[0], clause});
    return;
  }
  const std::size_t known = trail_.size();
  if (open != literals.begin()) assign(literals[0], clause);
  const place conflict = open == literals.begin() ? clause : propagate();
  const auto hint_with = [&](place reason) {
    hints_.clear();
    for (const quanton literal : literals_of(reason)) {
      if (is_true(~literal)) hints_.push_back(variables_[literal.var()].unit);
    }
    hints_.push_back(clauses_[reason].id);
  };
  for (const quanton& literal : clause_view(trail_).subspan(known)) {
    variable_state& fixed = variables_[literal.var()];
    fixed.unit = clauses_[fixed.reason].id;
    if (clauses_[fixed.reason].size == 1) continue;
    hint_with(fixed.reason);
    fixed.unit = write({&literal, 1});
    hold({&literal, 1}, fixed.unit);
  }
  if (conflict == nowhere) return;
  hint_with(conflict);
  write({});
}

void hint_finder::assign(quanton literal, place reason) {
  true_[literal.code()] = 1;
  variables_[literal.var()].reason = reason;
  trail_.push_back(literal);
}

/// Returns a clause that is false, if it comes to one.
hint_finder::place hint_finder::propagate() {
  place conflict = nowhere;
  while (conflict == nowhere && propagated_ < trail_.size()) {
    conflict = visit_watches(~trail_[propagated_++]);
  }
  return conflict;
}

hint_finder::place hint_finder::visit_watches(quanton falsified) {
  std::vector<watch>& list = watches_[falsified.code()];
  guard_.poll(1 + list.size());
  for (std::size_t at = 0; at < list.size();) {
    watch& seen = list[at++];
    if (is_true(seen.blocker)) continue;
    if (!clauses_[seen.clause].removed) {
      const std::span<quanton> literals = literals_of(seen.clause);
      if (literals[0] == falsified) std::swap(literals[0], literals[1]);
      seen.blocker = literals[0];
      if (is_true(literals[0])) continue;
      const auto found = std::find_if(literals.begin() + 2, literals.end(),
                                      [&](quanton literal) { return !is_true(~literal); });
      if (found == literals.end()) {
        if (is_true(~literals[0])) return seen.clause;
        assign(literals[0], seen.clause);
        continue;
      }
      std::swap(literals[1], *found);
      watches_[literals[1].code()].push_back(seen);
    }
    list[--at] = list.back();
    list.pop_back();
  }
  return nowhere;
}

/// Appends the hints by which `clause` follows, if it does.
bool hint_finder::find_hints(clause_view clause) {
  for (const quanton literal : clause) {
    if (!is_true(literal)) continue;
    hints_.push_back(variables_[literal.var()].unit);
    return true;
  }
  const std::size_t fixed = trail_.size();
  for (const quanton literal : clause) {
    if (!is_true(~literal)) assign(~literal, nowhere);
  }
  const place conflict = propagate();
  if (conflict != nowhere) explain(clause, conflict);
  for (; trail_.size() > fixed; trail_.pop_back()) true_[trail_.back().code()] = 0;
  propagated_ = fixed;
  return conflict != nowhere;
}

/// Appends the units that the conflict rests on, then its reasons in the order of their firing.
void hint_finder::explain(clause_view clause, place conflict) {
  for (const quanton literal : clause) {
    variables_[literal.var()].met = true;
    met_.push_back(literal.var());
  }
  std::size_t unexplained = 0;
  const auto take = [&](place reason) {
    reasons_.push_back(clauses_[reason].id);
    for (const quanton literal : literals_of(reason)) {
      variable_state& cause = variables_[literal.var()];
      if (std::exchange(cause.met, true)) continue;
      met_.push_back(literal.var());
      if (cause.unit != no_id) hints_.push_back(cause.unit);
      unexplained += cause.unit == no_id ? 1 : 0;
    }
  };
  take(conflict);
  for (auto literal = trail_.rbegin(); unexplained > 0; ++literal) {
    if (!variables_[literal->var()].met) continue;
    --unexplained;
    take(variables_[literal->var()].reason);
  }
  hints_.insert(hints_.end(), reasons_.rbegin(), reasons_.rend());
  reasons_.clear();
  for (const variable var : met_) variables_[var].met = false;
  met_.clear();
}

void hint_finder::find_resolvent_hints(clause_view clause) {
  BJ_REQUIRE(!clause.empty() && clause[0].var() >= first_fresh_);
  const quanton clashing = ~clause[0];
  std::vector<place>& holding = holding_[clashing.code() - 2 * first_fresh_];
  std::erase_if(holding, [&](place partner) { return clauses_[partner].removed; });
  std::vector<quanton> resolvent;
  for (const place partner : holding) {
    guard_.poll(clause.size() + clauses_[partner].size);
    // Checkers want each partner named, also if its resolvent is always true.
    partners_.push_back(hints_.size());
    hints_.push_back(clauses_[partner].id);
    resolvent.assign(clause.begin(), clause.end());
    for (const quanton literal : literals_of(partner)) {
      if (literal != clashing) resolvent.push_back(literal);
    }
    set_.assign(resolvent);
    BJ_REQUIRE(set_.tautology() || find_hints(set_.members()));
  }
}

}  // namespace bj::proofs
