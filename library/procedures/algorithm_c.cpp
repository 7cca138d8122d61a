#include "library/procedures/algorithm_c.h"

#include <bit>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

constexpr std::uint8_t all_active = 0xFF;

/// A packed reason has two positions of two bits each, and above them the pivot.
constexpr unsigned position_bits = 2;
constexpr unsigned pivot_shift = 2 * position_bits;
constexpr variable most_pivots = 1U << (16 - pivot_shift);

/// Sets of assignments to four variables, one bit each. Entry i is what the triple without variable
/// i allows.
using allowances = std::array<unsigned, 4>;

/// An assignment to three of four variables, completed with `value` at position `gap`.
constexpr unsigned completed(unsigned signs, unsigned gap, unsigned value) {
  return (signs & ((1U << gap) - 1)) | value << gap | signs >> gap << (gap + 1);
}

/// By gap and by a triple's mask, the assignments to four variables that the mask allows.
constexpr auto spread = [] {
  std::array<std::array<std::uint16_t, 256>, 4> table{};
  for (unsigned gap = 0; gap < 4; ++gap) {
    for (unsigned mask = 0; mask < 256; ++mask) {
      unsigned allowed = 0;
      for (unsigned signs = 0; signs < 8; ++signs) {
        if (((mask >> signs) & 1) == 0) continue;
        allowed |= 1U << completed(signs, gap, 0) | 1U << completed(signs, gap, 1);
      }
      table[gap][mask] = static_cast<std::uint16_t>(allowed);
    }
  }
  return table;
}();

/// `assignments`, and those that differ from one of them only at position `gap`.
constexpr unsigned either_value(unsigned assignments, unsigned gap) {
  constexpr std::array<unsigned, 4> with_false = {0x5555, 0x3333, 0x0F0F, 0x00FF};
  const unsigned distance = 1U << gap;
  const unsigned folded = (assignments | assignments >> distance) & with_false[gap];
  return folded | folded << distance;
}

variable_triple triple_without(const std::array<variable, 4>& vars, unsigned gap) {
  return {vars[gap > 0 ? 0 : 1], vars[gap > 1 ? 1 : 2], vars[gap > 2 ? 2 : 3]};
}

/// Why neither value of `pivot`, which is at position `gap`, completes `signs`.
std::uint16_t packed_reason(const allowances& allowed, unsigned signs, unsigned gap,
                            variable pivot) {
  unsigned packed = pivot << pivot_shift;
  for (unsigned value = 0; value < 2; ++value) {
    unsigned objector = 0;
    while (((allowed[objector] >> completed(signs, gap, value)) & 1) != 0) ++objector;
    packed |= (objector < gap ? objector : objector - 1) << (value * position_bits);
  }
  return static_cast<std::uint16_t>(packed);
}

}  // namespace

algorithm_c::algorithm_c(const cnf& formula, bool records, watchdog& guard)
    : num_vars_(formula.num_vars()), guard_(guard) {
  BJ_REQUIRE(num_vars_ >= short_clause::full && num_vars_ <= most_pivots);
  masks_.assign(index_of({0, 1, num_vars_}), all_active);
  listed_.resize(masks_.size());
  if (records) reasons_.resize(possible_clauses());
  each_clause(formula, guard, [&](clause_index, clause_view literals) {
    const short_clause clause(literals);
    narrow({clause[0].var(), clause[1].var(), clause[2].var()},
           static_cast<mask>(~(1U << signs_of(clause))));
  });
  first_masks_ = masks_;
}

verdict algorithm_c::run() {
  while (!work_list_.empty() && !emptied_) {
    const auto [first, middle, last] = work_list_.front();
    listed_[index_of(work_list_.front())] = false;
    work_list_.pop_front();
    for (variable var = 0; var < first; ++var) revise({var, first, middle, last});
    for (variable var = first + 1; var < middle; ++var) revise({first, var, middle, last});
    for (variable var = middle + 1; var < last; ++var) revise({first, middle, var, last});
    for (variable var = last + 1; var < num_vars_; ++var) revise({first, middle, last, var});
    guard_.poll(2 * ticks{num_vars_});
  }
  return emptied_ ? verdict::unsatisfiable : verdict::satisfiable;
}

std::uint64_t algorithm_c::count_bits(const std::vector<mask>& masks) {
  std::uint64_t count = 0;
  for (const mask clauses : masks) count += std::popcount(clauses);
  return count;
}

algorithm_c::reason algorithm_c::reason_for(const short_clause& clause) const {
  BJ_REQUIRE(!reasons_.empty() && active_at_start(clause) && !holds_bit(masks_, clause));
  const unsigned packed = reasons_[position_of(clause)];
  constexpr unsigned position_mask = (1U << position_bits) - 1;
  return {packed >> pivot_shift,
          {clause.without(packed & position_mask),
           clause.without((packed >> position_bits) & position_mask)}};
}

void algorithm_c::narrow(const variable_triple& triple, mask kept) {
  const std::size_t index = index_of(triple);
  masks_[index] &= kept;
  if (masks_[index] == 0 && !emptied_) emptied_ = triple;
  if (!listed_[index]) work_list_.push_back(triple);
  listed_[index] = true;
}

/// Deactivates the clauses on the four triples of `vars` that no assignment to all four supports.
void algorithm_c::revise(const quadruple& vars) {
  const auto allowance = [&](unsigned gap) -> unsigned {
    return spread[gap][masks_[index_of(triple_without(vars, gap))]];
  };
  const allowances allowed = {allowance(0), allowance(1), allowance(2), allowance(3)};
  const unsigned jointly = allowed[0] & allowed[1] & allowed[2] & allowed[3];
  const auto lost_at = [&](unsigned gap) { return allowed[gap] & ~either_value(jointly, gap); };
  if ((lost_at(0) | lost_at(1) | lost_at(2) | lost_at(3)) == 0) return;

  for (unsigned gap = 0; gap < vars.size(); ++gap) {
    const unsigned lost = lost_at(gap);
    if (lost == 0) continue;
    const variable_triple triple = triple_without(vars, gap);
    unsigned kept = all_active;
    for (unsigned signs = 0; signs < signs_per_triple; ++signs) {
      if (((lost >> completed(signs, gap, 0)) & 1) == 0) continue;
      kept &= ~(1U << signs);
      if (reasons_.empty()) continue;
      reasons_[signs_per_triple * index_of(triple) + signs] =
          packed_reason(allowed, signs, gap, vars[gap]);
    }
    narrow(triple, static_cast<mask>(kept));
  }
}

}  // namespace bj
