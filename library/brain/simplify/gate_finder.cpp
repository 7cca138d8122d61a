#include "library/brain/simplify/gate_finder.h"

#include <algorithm>

namespace bj {
namespace {

/// Only so many clauses are looked at, and only so many of those start a search for inputs.
constexpr std::size_t most_rows = 100;
constexpr std::size_t most_seeds = 3;
/// Enough for a parity of four inputs.
constexpr std::size_t longest_rest = 4;

template <class words>
bool is_full(const words& bits) {
  return std::ranges::all_of(bits, [](std::uint64_t word) { return ~word == 0; });
}

template <class words>
words either(words one, const words& other) {
  for (std::size_t at = 0; at < one.size(); ++at) one[at] |= other[at];
  return one;
}

}  // namespace

bool gate_finder::find(const variable_clauses& sides) {
  if (sides[0].size() == 0 || sides[1].size() == 0) return false;
  for (std::size_t side = 0; side < 2; ++side) in_gate_[side].assign(sides[side].size(), 0);
  brain_.meter.poll(sides[0].size() + sides[1].size());
  return find_conjunction(sides, 0) || find_conjunction(sides, 1) || find_function(sides);
}

/// One clause of `side`, and a binary one of the other side for each of its literals.
bool gate_finder::find_conjunction(const variable_clauses& sides, std::size_t side) {
  const cnf& others = sides[1 - side].rests;
  // The binary clauses come first.
  clause_index binaries = 0;
  for (; binaries < others.size() && others[binaries].size() == 1; ++binaries) {
    places_[(~others[binaries][0]).code()] = binaries;
  }
  const auto is_input = [&](quanton literal) { return places_[literal.code()] != nowhere; };
  bool is_found = false;
  for (clause_index at = 0; at < sides[side].size() && binaries > 0 && !is_found; ++at) {
    const clause_view rest = sides[side].rests[at];
    is_found = rest.size() <= binaries && std::ranges::all_of(rest, is_input);
    if (!is_found) continue;
    in_gate_[side][at] = 1;
    for (const quanton literal : rest) in_gate_[1 - side][places_[literal.code()]] = 1;
  }
  while (binaries > 0) places_[(~others[--binaries][0]).code()] = nowhere;
  return is_found;
}

bool gate_finder::find_function(const variable_clauses& sides) {
  short_.clear();
  for (std::size_t size = 1; size <= longest_rest; ++size) {
    for (std::uint32_t side = 0; side < 2; ++side) {
      for (clause_index at = 0; at < sides[side].size() && short_.size() < most_rows; ++at) {
        if (sides[side].rests[at].size() == size) short_.push_back({side, at});
      }
    }
  }
  // The clauses of one gate tend to lie together, so the seeds are spread.
  const std::size_t seeds = std::min(most_seeds, short_.size() / 2);
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    const bool is_found = find_among(sides, seed * short_.size() / seeds);
    const bool had_all = rows_.size() == short_.size();
    for (const variable input : inputs_) places_[2 * std::size_t{input}] = nowhere;
    inputs_.clear();
    if (is_found || had_all) return is_found;
  }
  return false;
}

/// Takes as inputs the variables of one clause, then those of clauses that add few more.
bool gate_finder::find_among(const variable_clauses& sides, std::size_t seed) {
  const auto rest_of = [&](const row& each) { return sides[each.side].rests[each.at]; };
  admit(rest_of(short_[seed]), most_inputs);
  for (const row& each : short_)
    admit(rest_of(each), std::min<std::size_t>(1, rest_of(each).size() - 1));
  for (const row& each : short_) admit(rest_of(each), most_inputs);
  rows_.clear();
  table excluded{};
  for (const row& each : short_) {
    if (!admit(rest_of(each), 0)) continue;
    rows_.push_back({each.side, each.at, excluded_by(rest_of(each))});
    excluded = either(excluded, rows_.back().excluded);
  }
  brain_.meter.charge(4 * short_.size());
  if (!is_full(excluded)) return false;
  keep_needed();
  return true;
}

/// Makes inputs of a clause's variables, if at most so many are new and there is room.
bool gate_finder::admit(clause_view rest, std::size_t most_new) {
  const auto is_new = [&](quanton literal) {
    return places_[2 * std::size_t{literal.var()}] == nowhere;
  };
  const std::size_t added = std::ranges::count_if(rest, is_new);
  if (added > most_new || inputs_.size() + added > most_inputs) return false;
  for (const quanton literal : rest) {
    if (!is_new(literal)) continue;
    places_[2 * std::size_t{literal.var()}] = static_cast<std::uint32_t>(inputs_.size());
    inputs_.push_back(literal.var());
  }
  return true;
}

gate_finder::table gate_finder::excluded_by(clause_view rest) const {
  constexpr std::array<std::uint64_t, 6> within_word{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC,
                                                     0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00,
                                                     0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  table excluded;
  excluded.fill(~std::uint64_t{0});
  for (const quanton literal : rest) {
    const std::uint32_t input = places_[2 * std::size_t{literal.var()}];
    for (std::size_t word = 0; word < excluded.size(); ++word) {
      const std::uint64_t is_true = input < within_word.size()
                                        ? within_word[input]
                                        : 0 - (word >> (input - within_word.size()) & 1);
      excluded[word] &= literal.negative() ? is_true : ~is_true;
    }
  }
  return excluded;
}

/// Leaves out each row that the others make needless, the longest first.
void gate_finder::keep_needed() {
  before_.assign(1, table{});
  for (const row& each : rows_) before_.push_back(either(before_.back(), each.excluded));
  table after{};
  for (std::size_t at = rows_.size(); at-- > 0;) {
    if (is_full(either(before_[at], after))) continue;
    after = either(after, rows_[at].excluded);
    in_gate_[rows_[at].side][rows_[at].at] = 1;
  }
}

}  // namespace bj
