// A clause that holds a block forbids one pattern of its bits, together with the rest of the
// clause. Patterns that are forbidden with the same rests are one value, so one clause of the
// decoded formula stands for all the ways to spell its values.

#include "library/training/blocks/decoding.h"

#include <algorithm>
#include <numeric>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"

namespace bj {
namespace {

constexpr std::size_t most_block_bits = 8;
constexpr std::uint32_t no_block = ~0U;
/// A first look reads one clause in so many.
constexpr clause_index sample_stride = 32;

/// Variables that are in just the same clauses, and the number of those.
struct companions {
  std::vector<variable> vars;
  std::size_t clauses = 0;
};

/// All such sets of two or more, going by every `stride`th clause. None, unless they hold half of
/// the literals there.
std::vector<companions> companions_in(const cnf& formula, clause_index stride, watchdog& guard) {
  struct presence {
    std::uint64_t hash = 0;
    std::size_t count = 0;
    variable var = 0;
  };
  std::vector<presence> all(formula.num_vars());
  std::size_t literals = 0;
  for (std::size_t index = 0; index < formula.size(); index += stride) {
    const std::uint64_t hash = mix(index);
    for (const quanton literal : formula[index]) {
      presence& seen = all[literal.var()];
      seen = {seen.hash + hash, seen.count + 1, literal.var()};
    }
    literals += formula[index].size();
  }
  std::erase_if(all, [](const presence& each) { return each.count == 0; });
  std::ranges::stable_sort(all, {}, &presence::hash);
  guard.poll(literals / 4 + 4 * all.size());

  std::vector<companions> sets;
  std::size_t held = 0;
  for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
    while (end < all.size() && all[end].hash == all[first].hash) ++end;
    if (end - first < 2) continue;
    companions& found = sets.emplace_back();
    found.clauses = all[first].count;
    for (std::size_t at = first; at < end; ++at) found.vars.push_back(all[at].var);
    held += found.vars.size() * found.clauses;
  }
  if (2 * held < literals) sets.clear();
  return sets;
}

std::vector<block> blocks_of(const cnf& formula, watchdog& guard) {
  std::vector<block> blocks;
  // With short clauses there is little to spare, so most formulas are not even read.
  if (formula.num_literals() <= 3 * std::size_t{formula.size()} ||
      companions_in(formula, sample_stride, guard).empty()) {
    return blocks;
  }
  for (companions& each : companions_in(formula, 1, guard)) {
    // A block must not have more patterns than clauses, or its values would outgrow them.
    if (each.vars.size() <= most_block_bits && each.clauses >= std::size_t{1} << each.vars.size()) {
      blocks.emplace_back().bits = std::move(each.vars);
    }
  }
  return blocks;
}

/// Takes a clause apart into the patterns that it forbids, and its other literals.
class pattern_reader {
 public:
  struct part {
    std::uint32_t block = 0;
    std::uint32_t pattern = 0;
    std::uint64_t hash = 0;
  };

  pattern_reader(const std::vector<block>& blocks, variable num_vars)
      : places_(num_vars), position_(blocks.size(), no_block) {
    for (std::uint32_t number = 0; number < blocks.size(); ++number) {
      const std::vector<variable>& bits = blocks[number].bits;
      for (std::uint32_t bit = 0; bit < bits.size(); ++bit) places_[bits[bit]] = {number, bit};
    }
  }

  void read(clause_view clause) {
    parts.clear();
    others.clear();
    hash = 0;
    for (const quanton literal : clause) {
      const auto [number, bit] = places_[literal.var()];
      const std::uint64_t own = mix(literal.code() + 1);
      hash += own;
      if (number == no_block) {
        others.push_back(literal);
        continue;
      }
      if (position_[number] == no_block) {
        position_[number] = static_cast<std::uint32_t>(parts.size());
        parts.push_back({.block = number});
      }
      part& within = parts[position_[number]];
      within.pattern |= (literal.negative() ? 1U : 0U) << bit;
      within.hash += own;
    }
    for (const part& each : parts) position_[each.block] = no_block;
  }

  std::vector<part> parts;
  std::vector<quanton> others;
  /// The sum of its literals' hashes, as each part's is.
  std::uint64_t hash = 0;

 private:
  struct place {
    std::uint32_t block = no_block;
    std::uint32_t bit = 0;
  };
  std::vector<place> places_;
  /// By block, where it is in `parts`.
  std::vector<std::uint32_t> position_;
};

/// Gives the block two states in each layer, if its patterns allow that. `rests` has, for each
/// pattern, a hash of all that it is forbidden with.
bool make_two_valued(block& found, std::vector<std::uint64_t> rests) {
  std::vector<std::uint32_t> later_states;
  for (std::size_t layer = found.bits.size(); layer > 0; --layer) {
    const auto other = std::ranges::find_if(rests, [&](auto rest) { return rest != rests[0]; });
    if (other == rests.end()) return false;
    std::vector<std::uint32_t> states;
    for (const std::uint64_t rest : rests) {
      if (rest != rests[0] && rest != *other) return false;
      states.push_back(rest == rests[0] ? 0 : 1);
    }
    const auto second = static_cast<std::uint32_t>(other - rests.begin());
    if (later_states.empty()) {
      found.spellings = {0, second};
    } else {
      found.next[layer - 1] = {{later_states[0], later_states[states.size()]},
                               {later_states[second], later_states[second + states.size()]}};
    }
    rests.resize(states.size() / 2);
    for (std::size_t at = 0; at < rests.size(); ++at) {
      rests[at] = 2 * states[at] + states[at + rests.size()];
    }
    later_states = std::move(states);
  }
  return true;
}

void make_each_pattern_a_value(block& found, cnf& numbering) {
  found.first_state = numbering.num_vars();
  found.spellings.resize(found.states(found.bits.size()));
  std::iota(found.spellings.begin(), found.spellings.end(), 0);
  for (std::size_t value = 0; value < found.spellings.size(); ++value) numbering.new_variable();
  for (std::size_t layer = 1; layer < found.bits.size(); ++layer) {
    found.next[layer - 1].clear();
    for (std::uint32_t state = 0; state < found.states(layer); ++state) {
      found.next[layer - 1].push_back({state, state + found.states(layer)});
    }
  }
}

}  // namespace

std::optional<decoded_formula> decoded(const cnf& formula, watchdog& guard) {
  decoded_formula result{blocks_of(formula, guard), cnf(formula.num_vars())};
  if (result.blocks.empty()) return std::nullopt;
  pattern_reader reader(result.blocks, formula.num_vars());
  std::vector<std::vector<std::uint64_t>> rests;
  rests.reserve(result.blocks.size());
  for (const block& each : result.blocks) rests.emplace_back(std::size_t{1} << each.bits.size());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    reader.read(clause);
    for (const pattern_reader::part& each : reader.parts) {
      rests[each.block][each.pattern] += mix(reader.hash - each.hash + 1);
    }
    guard.poll(clause.size() / 2);
  });

  for (std::size_t number = 0; number < rests.size(); ++number) {
    block& found = result.blocks[number];
    found.next.resize(found.bits.size() - 1);
    found.two_valued = make_two_valued(found, std::move(rests[number]));
    if (!found.two_valued) make_each_pattern_a_value(found, result.clauses);
    found.add_some_state(found.bits.size(), result.clauses);
  }

  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    reader.read(clause);
    guard.poll(clause.size() / 2);
    for (const pattern_reader::part& each : reader.parts) {
      const block& found = result.blocks[each.block];
      const auto value = std::ranges::lower_bound(found.spellings, each.pattern);
      if (value == found.spellings.end() || *value != each.pattern) return;
      reader.others.push_back(~found.in_state(
          found.bits.size(), static_cast<std::uint32_t>(value - found.spellings.begin())));
    }
    result.clauses.add(reader.others);
  });
  if (2 * result.clauses.num_literals() > formula.num_literals()) return std::nullopt;
  return result;
}

model spelled_out(model values, const std::vector<block>& blocks, variable num_vars) {
  for (const block& each : blocks) {
    std::uint32_t pattern = 0;
    for (std::uint32_t value = 0; value < each.spellings.size(); ++value) {
      const quanton has_it = each.in_state(each.bits.size(), value);
      if (values[has_it.var()] != has_it.negative()) pattern = each.spellings[value];
    }
    for (std::size_t bit = 0; bit < each.bits.size(); ++bit) {
      values[each.bits[bit]] = (pattern >> bit & 1) != 0;
    }
  }
  values.resize(num_vars);
  return values;
}

}  // namespace bj
