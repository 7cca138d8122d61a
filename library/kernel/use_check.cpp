#include "library/kernel/use_check.h"

#include <algorithm>
#include <bit>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// A clause's hash is the sum of these, so the order of its literals does not matter.
std::uint64_t hash_of(quanton literal) {
  const std::uint64_t spread = (literal.code() + 1) * 0x9E3779B97F4A7C15;
  return (spread ^ (spread >> 32)) * 0xD6E8FEB86659FD93;
}

}  // namespace

use_check::use_check(const cnf& host, watchdog& guard)
    : host_(host),
      guard_(guard),
      occurrences_(occurrences(host, guard)),
      resume_(host.size()),
      value_(host.num_codes()),
      reason_(host.num_vars()),
      partners_(host.num_codes()),
      in_clause_(host.num_codes()),
      explained_(host.num_vars()) {}

std::optional<premises> use_check::check(const lemma& used, const substitution& map,
                                         clause_view choices) {
  if (map.size() < std::max(used.clauses.num_vars(), used.at_most_one.num_vars())) return {};
  if (!in_range(map)) return {};
  if (begin(choices)) {
    index_open_clauses();
    if (!all_follow(used, map)) return {};
  }
  return finish(choices);
}

std::optional<premises> use_check::check_conflict(clause_view choices) {
  if (begin(choices)) return {};
  return finish(choices);
}

bool use_check::implies(const cnf& clauses, const substitution& map) {
  if (map.size() < clauses.num_vars() || !in_range(map)) return false;
  return not_implied(clauses, map, 1).empty();
}

std::vector<clause_index> use_check::not_implied(const cnf& clauses, const substitution& map,
                                                 std::size_t most) {
  begin_implications();
  std::vector<clause_index> failed;
  if (units_conflict_) return failed;
  rows_read_ = 0;
  for (clause_index index = 0; index < clauses.size() && failed.size() < most; ++index) {
    const clause_view clause = clauses[index];
    const auto stays = [&](quanton literal) { return image(map, literal) == literal; };
    if (&clauses == &host_ && std::all_of(clause.begin(), clause.end(), stays)) continue;
    if (!image_follows(clause, map)) failed.push_back(index);
  }
  return failed;
}

bool use_check::implies_either(clause_view one, clause_view other) {
  mapped_.assign(one.begin(), one.end());
  mapped_.insert(mapped_.end(), other.begin(), other.end());
  if (!in_range(mapped_)) return false;
  begin_implications();
  return units_conflict_ || follows(mapped_);
}

void use_check::begin_implications() {
  if (table_for_ == table_use::implications) return;
  units_conflict_ = !begin({});
  index_open_clauses();
  table_for_ = table_use::implications;
}

std::optional<std::vector<clause_index>> use_check::check_symmetry(const substitution& map) {
  const auto is_constant = [](quanton literal) { return literal.constant(); };
  if (map.size() != host_.num_vars() || !in_range(map)) return {};
  if (std::any_of(map.begin(), map.end(), is_constant)) return {};
  if (table_for_ != table_use::symmetries) {
    chosen_.assign(host_.num_codes(), 0);
    index_open_clauses();
    table_for_ = table_use::symmetries;
  }
  rows_read_ = 0;
  std::vector<clause_index> images(host_.size());
  std::vector<quanton>& mapped = mapped_;
  for (clause_index index = 0; index < host_.size(); ++index) {
    const clause_view clause = host_[index];
    mapped.resize(clause.size());
    for (std::size_t at = 0; at < clause.size(); ++at) mapped[at] = image(map, clause[at]);
    const bool moved = !std::equal(clause.begin(), clause.end(), mapped.begin());
    images[index] = moved ? find_subset(mapped) : index;
    if (images[index] == none) return {};
    guard_.poll(clause.size());
  }
  return images;
}

bool use_check::in_range(const substitution& map) const {
  return std::all_of(map.begin(), map.end(), [&](quanton literal) {
    return literal.constant() || literal.var() < host_.num_vars();
  });
}

/// Sets the host's units and the choices. False on a conflict, which is then explained.
bool use_check::begin(clause_view choices) {
  undo(0);
  held_.reset();
  table_for_ = table_use::one_check;
  used_.assign(host_.size(), 0);
  bool consistent = true;
  each_clause(host_, guard_, [&](clause_index index, clause_view clause) {
    if (consistent && (clause.empty() || clause.front() == clause.back()))
      consistent = visit(index);
  });
  // All choices are set before any propagates, which leads to the most direct conflict.
  for (const quanton choice : choices) consistent = consistent && set(choice);
  consistent = consistent && propagate(0);
  chosen_ = value_;
  chosen_length_ = trail_.size();
  return consistent;
}

premises use_check::finish(clause_view choices) const {
  premises found;
  for (clause_index index = 0; index < host_.size(); ++index) {
    if (used_[index] != 0) found.clauses.push_back(index);
  }
  for (const quanton choice : choices) {
    // A choice that is false ended the propagation. One that has a reason was not needed.
    const std::int8_t value = chosen_[choice.code()];
    if (value != 0 && explained_[choice.var()] != 0 &&
        (value < 0 || reason_[choice.var()] == none)) {
      found.choices.push_back(choice);
    }
  }
  return found;
}

/// Whether the clause of these two literals is true or follows under the choices.
inline bool use_check::pair_follows(quanton first, quanton second) {
  const auto open = [this](quanton each) { return !each.constant() && chosen_[each.code()] == 0; };
  const clause_index pair = open(first) && open(second) ? find_pair(first, second) : none;
  if (pair == none) {
    mapped_ = {first, second};
    return follows(mapped_);
  }
  guard_.poll(3);
  used_[pair] = 1;
  return true;
}

/// The same for the image of any clause.
inline bool use_check::image_follows(clause_view clause, const substitution& map) {
  if (clause.size() == 2) return pair_follows(image(map, clause[0]), image(map, clause[1]));
  mapped_.clear();
  for (const quanton literal : clause) mapped_.push_back(image(map, literal));
  return follows(mapped_);
}

bool use_check::all_follow(const lemma& used, const substitution& map) {
  for (const clause_view clause : used.clauses) {
    if (!image_follows(clause, map)) return false;
  }
  std::vector<quanton> members;
  for (const clause_view group : used.at_most_one) {
    members.clear();
    for (const quanton literal : group) members.push_back(image(map, literal));
    std::erase(members, quanton::falsity());
    guard_.poll(group.size() / 2);
    for (std::size_t one = 0; one < members.size(); ++one) {
      for (std::size_t other = one + 1; other < members.size(); ++other) {
        if (!pair_follows(~members[one], ~members[other])) return false;
      }
    }
  }
  return true;
}

/// Whether a clause, which may hold constants, is true or follows under the choices.
bool use_check::follows(std::vector<quanton>& clause) {
  guard_.poll(1 + clause.size());
  if (std::find(clause.begin(), clause.end(), quanton::truth()) != clause.end()) return true;
  std::size_t open = 0;
  for (const quanton literal : clause) {
    if (literal.constant() || chosen_[literal.code()] < 0) continue;
    if (chosen_[literal.code()] > 0) {
      explain(literal.var());
      return true;
    }
    clause[open++] = literal;
  }
  clause.resize(open);
  const clause_index subset = find_subset(clause);
  if (subset == none) return follows_by_propagation(clause);
  used_[subset] = 1;
  if (chosen_length_ > 0) {
    for (const quanton literal : host_[subset]) {
      if (chosen_[literal.code()] < 0) explain(literal.var());
    }
  }
  return true;
}

bool use_check::follows_by_propagation(clause_view clause) {
  if (clause.empty()) return false;
  if (held_ != ~clause[0]) {
    undo(chosen_length_);
    held_ = ~clause[0];
    held_fails_ = !assume(~clause[0]);
  }
  if (held_fails_) return true;
  const std::size_t length = trail_.size();
  const bool conflict = std::any_of(clause.begin() + 1, clause.end(),
                                    [&](quanton literal) { return !assume(~literal); });
  undo(length);
  return conflict;
}

void use_check::index_open_clauses(bool with_pairs) {
  pairs_in_table_ = with_pairs;
  rows_read_ = 0;
  std::size_t listed = 0;
  for (const clause_view clause : host_) listed += with_pairs || clause.size() != 2 ? 1 : 0;
  table_.assign(std::bit_ceil(3 * listed + 1), none);
  const std::size_t mask = table_.size() - 1;
  each_clause(host_, guard_, [&](clause_index index, clause_view clause) {
    if (clause.size() == 2 && !with_pairs) return;
    std::uint64_t hash = 0;
    for (const quanton literal : clause) {
      if (chosen_[literal.code()] > 0) return;
      if (chosen_[literal.code()] == 0) hash += hash_of(literal);
    }
    // Copies of one clause would make a long run. What is left out is found by propagation.
    constexpr std::size_t longest_run = 64;
    for (std::size_t step = 0; step < longest_run; ++step) {
      clause_index& slot = table_[((hash >> 32) + step) & mask];
      if (slot != none) continue;
      slot = index;
      return;
    }
  });
}

/// Notes the binary clauses of `literal` under their other literals.
void use_check::read_row(quanton literal) {
  row_ = literal;
  for (const clause_index index : occurrences_[literal.code()]) {
    const clause_view clause = host_[index];
    if (clause.size() != 2) continue;
    partners_[clause[0].code() ^ clause[1].code() ^ literal.code()] = {literal, index};
  }
  rows_read_ += occurrences_[literal.code()].size();
  // Sorted clauses read each row once, so these are not sorted.
  if (rows_read_ > 2 * host_.num_literals()) index_open_clauses(true);
}

/// The host's clause of just these two literals, if the rows know it. They may be constants.
inline clause_index use_check::find_pair(quanton first, quanton second) {
  if (pairs_in_table_ || first.constant() || second.constant()) return none;
  if (row_ != first) read_row(first);
  const partner& found = partners_[second.code()];
  return found.literal == first ? found.clause : none;
}

clause_index use_check::find_subset(clause_view clause) {
  const clause_index pair = clause.size() == 2 ? find_pair(clause[0], clause[1]) : none;
  return pair != none ? pair : find_in_table(clause);
}

/// A host clause whose literals are all in `clause` or false, if the table has one in its place.
clause_index use_check::find_in_table(clause_view clause) {
  std::uint64_t hash = 0;
  for (const quanton literal : clause) {
    hash += hash_of(literal);
    in_clause_[literal.code()] = 1;
  }
  const auto covered = [&](quanton literal) {
    return in_clause_[literal.code()] != 0 || chosen_[literal.code()] < 0;
  };
  const std::size_t mask = table_.size() - 1;
  std::size_t slot = (hash >> 32) & mask;
  while (table_[slot] != none &&
         !std::all_of(host_[table_[slot]].begin(), host_[table_[slot]].end(), covered)) {
    slot = (slot + 1) & mask;
  }
  for (const quanton literal : clause) in_clause_[literal.code()] = 0;
  return table_[slot];
}

/// Makes a literal true. False if it is false already, which is then explained.
bool use_check::set(quanton literal) {
  if (value_[literal.code()] == 0) assign(literal, none);
  if (value_[literal.code()] < 0) explain(literal.var());
  return value_[literal.code()] > 0;
}

/// The same, and propagates.
bool use_check::assume(quanton literal) {
  const std::size_t length = trail_.size();
  return set(literal) && propagate(length);
}

void use_check::assign(quanton literal, clause_index reason) {
  value_[literal.code()] = 1;
  value_[(~literal).code()] = -1;
  reason_[literal.var()] = reason;
  trail_.push_back(literal);
}

/// Moves `at` on, round the clause, to a literal that is neither false nor `besides`, if any.
bool use_check::seek(clause_view clause, std::uint32_t& at, quanton besides) {
  std::size_t passed = 0;
  for (; passed < clause.size() && (value_[clause[at].code()] < 0 || clause[at] == besides);
       ++passed) {
    at = at + 1 < clause.size() ? at + 1 : 0;
  }
  guard_.poll(passed / 4);
  return passed < clause.size();
}

/// Sets the clause's last open literal, if it is down to one. False if it is down to none.
bool use_check::visit(clause_index index) {
  const clause_view clause = host_[index];
  auto& [first, second] = resume_[index];
  if (!seek(clause, first, quanton::truth())) {
    explain_clause(index);
    return false;
  }
  const quanton literal = clause[first];
  if (value_[literal.code()] == 0 && !seek(clause, second, literal)) assign(literal, index);
  return true;
}

bool use_check::propagate(std::size_t next) {
  for (; next < trail_.size(); ++next) {
    const std::span<const clause_index> shortened = occurrences_[(~trail_[next]).code()];
    guard_.poll(1 + shortened.size());
    for (const clause_index index : shortened) {
      if (!visit(index)) return false;
    }
  }
  return true;
}

void use_check::undo(std::size_t length) {
  for (; trail_.size() > length; trail_.pop_back()) {
    const quanton literal = trail_.back();
    value_[literal.code()] = value_[(~literal).code()] = 0;
    explained_[literal.var()] = 0;
  }
}

/// Marks the clauses and choices from which a variable's value was propagated.
void use_check::explain(variable var) {
  to_explain_.push_back(var);
  while (!to_explain_.empty()) {
    const variable next = to_explain_.back();
    to_explain_.pop_back();
    if (explained_[next] != 0) continue;
    explained_[next] = 1;
    if (reason_[next] == none) continue;
    used_[reason_[next]] = 1;
    for (const quanton literal : host_[reason_[next]]) to_explain_.push_back(literal.var());
  }
}

void use_check::explain_clause(clause_index index) {
  used_[index] = 1;
  for (const quanton literal : host_[index]) explain(literal.var());
}

}  // namespace bj
