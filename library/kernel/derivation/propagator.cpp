#include "library/kernel/derivation/propagator.h"

#include <algorithm>
#include <new>
#include <utility>

namespace bj::proofs {

propagator::propagator(variable num_vars, const cnf& groups, watchdog& guard)
    : groups_(groups), groups_with_(groups.num_codes()), guard_(guard) {
  grow(num_vars);
  for (clause_index group = 0; group < groups.size(); ++group) {
    guard_.poll(groups[group].size());
    for (const quanton literal : groups[group]) {
      std::vector<clause_index>& homes = groups_with_[literal.code()];
      // A literal in two places of a group excludes itself.
      if (!homes.empty() && homes.back() == group) assign(~literal);
      homes.push_back(group);
    }
  }
  propagate();
}

void propagator::grow(variable num_vars) {
  const std::size_t codes = std::max(true_.size(), 2 * std::size_t{num_vars});
  true_.resize(codes);
  watches_.resize(codes);
}

propagator::handle propagator::add(clause_view clause) {
  guard_.poll(1 + clause.size());
  if (places_.size() == none) throw std::bad_alloc();
  const auto added = static_cast<handle>(places_.size());
  places_.push_back(none);
  distinct_.assign(clause);
  open_.clear();
  for (const quanton literal : distinct_.members()) {
    if (is_true(literal) || distinct_.has(~literal)) return added;
    if (!is_false(literal)) open_.push_back(literal);
  }
  if (open_.empty()) conflict_ = true;
  if (open_.size() == 1) assign(open_[0]);
  if (open_.size() > 1) store(added, open_);
  propagate();
  return added;
}

void propagator::remove(handle clause) {
  const std::uint32_t place = places_[clause];
  if (place == none) return;
  arena_[place] = none;
  removed_words_ += header + arena_[place + 1];
  // Compacting visits every clause and every watch list, so it waits until that is paid for.
  if (removed_words_ > arena_.size() / 4 + watches_.size()) compact();
}

void propagator::deny(clause_view clause) {
  guard_.poll(1 + clause.size());
  for (const quanton literal : clause) assign(~literal);
  propagate();
}

void propagator::restore(checkpoint saved) {
  for (; trail_.size() > saved.assigned; trail_.pop_back()) true_[trail_.back().code()] = 0;
  propagated_ = saved.assigned;
  conflict_ = saved.conflict;
}

bool propagator::implies(clause_view clause) {
  const checkpoint saved = save();
  deny(clause);
  const bool refuted = conflict_;
  restore(saved);
  return refuted;
}

void propagator::assign(quanton literal) {
  if (is_true(literal)) return;
  if (is_false(literal)) {
    conflict_ = true;
    return;
  }
  true_[literal.code()] = 1;
  trail_.push_back(literal);
}

void propagator::propagate() {
  while (!conflict_ && propagated_ < trail_.size()) {
    const quanton literal = trail_[propagated_++];
    visit_watches(~literal);
    if (literal.code() >= groups_with_.size()) continue;
    for (const clause_index group : groups_with_[literal.code()]) {
      guard_.poll(groups_[group].size());
      for (const quanton other : groups_[group]) {
        if (other != literal) assign(~other);
      }
    }
  }
}

void propagator::visit_watches(quanton falsified) {
  std::vector<watch>& list = watches_[falsified.code()];
  // A local, because a store of a byte makes the compiler reload every member.
  const std::uint8_t* const is_set = true_.data();
  ticks work = 1 + list.size();
  auto kept = list.begin();
  auto next = list.begin();
  for (const auto end = list.end(); next != end;) {
    const watch seen = *kept++ = *next++;
    if (is_set[seen.blocker.code()] != 0) continue;
    std::uint32_t* const clause = &arena_[seen.place];
    if (clause[0] == none) {
      --kept;
      continue;
    }
    std::uint32_t* const codes = clause + header;
    const quanton other = quanton::from_code(codes[0] ^ codes[1] ^ falsified.code());
    kept[-1].blocker = other;
    if (is_set[other.code()] != 0) continue;

    std::uint32_t position = 2;
    while (position < clause[1] && is_set[codes[position] ^ 1] != 0) ++position;
    work += position;
    if (position == clause[1]) {
      assign(other);
      if (conflict_) break;
    } else {
      codes[0] = other.code();
      codes[1] = std::exchange(codes[position], falsified.code());
      watches_[codes[1]].push_back(*--kept);
    }
  }
  list.erase(kept, next);
  guard_.poll(work);
}

void propagator::store(handle clause, clause_view literals) {
  if (arena_.size() + header + literals.size() >= none) throw std::bad_alloc();
  const auto place = static_cast<std::uint32_t>(arena_.size());
  places_[clause] = place;
  arena_.push_back(clause);
  arena_.push_back(static_cast<std::uint32_t>(literals.size()));
  for (const quanton literal : literals) arena_.push_back(literal.code());
  watches_[literals[0].code()].push_back({literals[1], place});
  watches_[literals[1].code()].push_back({literals[0], place});
}

void propagator::compact() {
  const std::vector<std::uint32_t> old = std::exchange(arena_, {});
  arena_.reserve(old.size());
  removed_words_ = 0;
  for (std::vector<watch>& list : watches_) list.clear();
  for (std::size_t place = 0; place < old.size(); place += header + old[place + 1]) {
    guard_.poll(old[place + 1]);
    if (old[place] == none) continue;
    open_.clear();
    for (const std::uint32_t code : std::span(old).subspan(place + header, old[place + 1])) {
      open_.push_back(quanton::from_code(code));
    }
    store(old[place], open_);
  }
}

}  // namespace bj::proofs
