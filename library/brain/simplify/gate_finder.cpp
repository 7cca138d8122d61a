#include "library/brain/simplify/gate_finder.h"

#include <algorithm>
#include <bit>

#include "library/formula/random.h"

namespace bj {
namespace {

/// A parity of two inputs is found as a selection, and one of five would take 32 clauses.
constexpr std::uint32_t shortest_parity = 4;
constexpr std::uint32_t longest_parity = 5;
/// Sorting the clauses of a variable that occurs more often would hold up the watchdog.
constexpr std::uint32_t most_clauses = 10'000;
/// Each case is paired with so many others at most, which keeps the work linear.
constexpr std::size_t most_pairings = 4;

bool odd_negatives(const neuron& cell) {
  bool odd = false;
  for (const quanton literal : cell) odd ^= literal.negative();
  return odd;
}

}  // namespace

const std::vector<neuron_ref>& gate_finder::find(variable var) {
  found_.clear();
  const quanton output(var, false);
  const std::uint32_t positive = index_.count(output);
  const std::uint32_t negative = index_.count(~output);
  if (positive == 0 || negative == 0 || positive + negative > most_clauses) return found_;
  brain_.meter.poll(6 * ticks{positive + negative});
  if (!find_conjunction(output) && !find_conjunction(~output) && !find_selection(output)) {
    find_parity(var);
  }
  return found_;
}

bool gate_finder::find_conjunction(quanton output) {
  const auto mark_binaries = [&](bool present) {
    std::uint32_t binaries = 0;
    for (const occurrence entry : index_[~output]) {
      const neuron& cell = brain_.neurons[entry.ref];
      if (cell.size != 2) continue;
      binary_with_[cell[cell[0] == ~output ? 1 : 0].code()] = present ? entry.ref : no_neuron;
      ++binaries;
    }
    return binaries;
  };
  const std::uint32_t binaries = mark_binaries(true);
  if (binaries == 0) return false;

  for (const occurrence entry : index_[output]) {
    const neuron& cell = brain_.neurons[entry.ref];
    const auto is_input = [&](quanton literal) {
      return literal == output || binary_with_[(~literal).code()] != no_neuron;
    };
    if (cell.size > binaries + 1 || !std::all_of(cell.begin(), cell.end(), is_input)) continue;
    found_.assign(1, entry.ref);
    for (const quanton literal : cell) {
      if (literal != output) found_.push_back(binary_with_[(~literal).code()]);
    }
    brain_.meter.charge(cell.size);
    break;
  }
  mark_binaries(false);
  return !found_.empty();
}

void gate_finder::collect_half_cases(quanton literal, std::vector<half_case>& cases) {
  cases.clear();
  const bool flip = !literal.negative();
  for (const occurrence entry : index_[literal]) {
    const neuron& cell = brain_.neurons[entry.ref];
    if (cell.size != 3) continue;
    const quanton one = cell[cell[0] == literal ? 2 : 0];
    const quanton other = cell[cell[1] == literal ? 2 : 1];
    cases.push_back({one, other ^ flip, entry.ref});
    cases.push_back({other, one ^ flip, entry.ref});
  }
  brain_.meter.charge(2 * cases.size());
  std::sort(cases.begin(), cases.end(),
            [](const half_case& one, const half_case& other) { return one.key() < other.key(); });
}

bool gate_finder::find_selection(quanton output) {
  collect_half_cases(output, rising_);
  collect_half_cases(~output, falling_);
  cases_.clear();
  auto match = falling_.begin();
  for (const half_case& half : rising_) {
    while (match != falling_.end() && match->key() < half.key()) ++match;
    if (match != falling_.end() && match->key() == half.key())
      cases_.push_back({half, match++->ref});
  }

  // Sorted by guard, so the cases of a guard come just before those of its negation.
  for (std::size_t first = 0; first < cases_.size(); ++first) {
    const whole_case& one = cases_[first];
    const std::size_t end = std::min(cases_.size(), first + 1 + most_pairings);
    for (std::size_t second = first + 1; second < end; ++second) {
      const whole_case& other = cases_[second];
      if (other.half.guard != ~one.half.guard) continue;
      found_ = {one.half.ref, one.other, other.half.ref, other.other};
      return true;
    }
  }
  return false;
}

void gate_finder::find_parity(variable var) {
  rows_.clear();
  for (const bool negative : {false, true}) {
    for (const occurrence entry : index_[quanton(var, negative)]) {
      const neuron& cell = brain_.neurons[entry.ref];
      if (cell.size < shortest_parity || cell.size > longest_parity) continue;
      std::uint64_t hash = odd_negatives(cell) ? 1 : 0;
      for (const quanton literal : cell) hash += mix(literal.var());
      rows_.push_back({hash, entry.ref});
    }
  }
  brain_.meter.charge(4 * rows_.size());
  std::sort(rows_.begin(), rows_.end(),
            [](const parity_row& one, const parity_row& other) { return one.hash < other.hash; });

  for (auto begin = rows_.begin(), end = begin; begin != rows_.end(); begin = end) {
    while (end != rows_.end() && end->hash == begin->hash) ++end;
    if (!is_parity({begin, end})) continue;
    for (auto row = begin; row != end; ++row) found_.push_back(row->ref);
    return;
  }
}

bool gate_finder::is_parity(std::span<const parity_row> rows) {
  const neuron& first = brain_.neurons[rows[0].ref];
  const int needed = 1 << (first.size - 1);
  if (std::ssize(rows) < needed) return false;
  std::uint32_t patterns = 0;
  for (const parity_row& row : rows) {
    const neuron& cell = brain_.neurons[row.ref];
    if (cell.size != first.size || odd_negatives(cell) != odd_negatives(first)) return false;
    std::uint32_t pattern = 0;
    for (const quanton literal : cell) {
      const quanton* const same = std::find_if(
          first.begin(), first.end(), [&](quanton other) { return other.var() == literal.var(); });
      if (same == first.end()) return false;
      if (literal.negative()) pattern |= 1U << (same - first.begin());
    }
    patterns |= 1U << pattern;
  }
  return std::popcount(patterns) == needed;
}

}  // namespace bj
