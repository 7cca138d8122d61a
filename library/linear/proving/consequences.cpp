#include "library/linear/proving/consequences.h"

#include <array>

namespace bj::linear {
namespace {

void assume_in(proofs::propagator& known, quanton literal) {
  if (!literal.constant()) known.deny(std::array{~literal});
}

}  // namespace

void consequence_finder::catch_up(sighting& seen) const {
  for (; seen.next_pass < needs_if_missed_.size(); ++seen.next_pass) {
    seen.needs = std::max(seen.needs, needs_if_missed_[seen.next_pass]);
  }
}

/// One half has `share`, and the other counts up.
void consequence_finder::make_pass(std::uint32_t share, const counter& whole, const counter& one,
                                   const counter& other) {
  const proofs::propagator::checkpoint start = known_.save();
  proofs::propagator::checkpoint last = start;
  const std::uint32_t first = std::max(whole.least, share);
  std::uint32_t needs = 0;
  assume_in(known_, one.at_least(share));
  for (std::uint32_t count = first; count <= std::min(whole.most(), share + other.size());
       ++count) {
    assume_in(known_, other.at_least(count - share));
    if (known_.conflict()) break;
    for (const quanton literal : known_.assigned_since(last)) {
      if (literal.var() >= proof_.num_vars || is_spent_[literal.code()]) continue;
      guard_.poll(1);
      sighting& seen = sightings_[literal.code()];
      if (seen.next_pass == 0) seen_.push_back(literal);
      catch_up(seen);
      seen = {seen.next_pass + 1, std::max(seen.needs, needs)};
    }
    last = known_.save();
    needs = count + 1;
  }
  needs_if_missed_.push_back(needs);
  known_.restore(start);
}

void consequence_finder::derive(const counter& whole, const counter& one, const counter& other) {
  needs_if_missed_.clear();
  for (std::uint32_t share = shares_of(whole.least, one, other).first;
       share <= shares_of(whole.most(), one, other).second; ++share) {
    make_pass(share, whole, one, other);
  }
  sighting conflict;
  catch_up(conflict);
  std::vector<std::vector<quanton>> by_count(whole.most() + 1);
  const auto file = [&](quanton literal, std::uint32_t needs) {
    if (needs <= whole.most()) by_count[std::max(needs, whole.least)].push_back(literal);
  };
  file(quanton::falsity(), conflict.needs);
  for (const quanton literal : std::exchange(seen_, {})) {
    guard_.poll(1 + needs_if_missed_.size() / 8);
    catch_up(sightings_[literal.code()]);
    file(literal, std::exchange(sightings_[literal.code()], {}).needs);
  }
  // Most of them follow from the first few.
  std::vector<std::pair<quanton, std::uint32_t>> needed;
  const proofs::propagator::checkpoint start = known_.save();
  for (std::uint32_t count = whole.least; count <= whole.most() && !known_.conflict(); ++count) {
    assume_in(known_, whole.at_least(count));
    for (const quanton literal : by_count[count]) {
      if (known_.conflict() || (!literal.constant() && known_.is_true(literal))) continue;
      needed.emplace_back(literal, count);
      if (literal.constant()) known_.deny(std::array{whole.at_least(count)});
      assume_in(known_, literal);
    }
  }
  known_.restore(start);
  for (const auto& [literal, count] : needed) {
    add_lemma(literal, count, whole, one, other);
    if (!literal.constant()) is_spent_[literal.code()] = true;
  }
}

void consequence_finder::add_lemma(quanton implied, std::uint32_t count, const counter& whole,
                                   const counter& one, const counter& other) {
  const auto [first, last] = shares_of(count, one, other);
  const clause_index end = proof_.size() + last - first + 1;
  for (std::uint32_t share = first; share <= last; ++share) {
    guard_.poll(10);
    proof_.add(clause_of({~one.at_least(share), ~other.at_least(count - share), implied}), end);
  }
  const std::vector<quanton> clause = clause_of({~whole.at_least(count), implied});
  proof_.add(clause);
  known_.add(clause);
}

}  // namespace bj::linear
