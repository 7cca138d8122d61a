#include "programs/generate/cardinality.h"

#include <algorithm>
#include <cmath>
#include <deque>

namespace bj::generate {
namespace {

/// Each literal says that a count has reached its position. The first is true.
using unary = literal_list;

unary fresh_count(formula_builder& out, std::size_t most) {
  unary made = out.fresh(most);
  made.insert(made.begin(), quanton::truth());
  return made;
}

/// Leaves out false constants, and a clause with a true one.
void add_unless_true(formula_builder& out, literal_list clause) {
  std::erase(clause, quanton::falsity());
  if (std::ranges::count(clause, quanton::truth()) == 0) out.add(clause);
}

/// A count that stops at `most`.
unary unary_sum(formula_builder& out, const unary& one, const unary& other, std::size_t most,
                quanton carry = quanton::falsity()) {
  unary sum =
      fresh_count(out, std::min(one.size() + other.size() - (carry.constant() ? 2 : 1), most));
  for (std::size_t first = 0; first < one.size(); ++first) {
    for (std::size_t second = 0; second < other.size() && first + second <= most; ++second) {
      add_unless_true(out, {~one[first], ~other[second], sum[first + second]});
      if (first + second + 1 < sum.size())
        add_unless_true(out, {~one[first], ~other[second], ~carry, sum[first + second + 1]});
    }
  }
  return sum;
}

/// Joins neighbours, round after round.
template <class count, class joiner>
count joined_in_pairs(std::deque<count> counts, const joiner& join) {
  for (; counts.size() > 1; counts.erase(counts.begin(), counts.begin() + 2)) {
    counts.push_back(join(counts[0], counts[1]));
  }
  return counts[0];
}

void limit_by_totalizer(formula_builder& out, const literal_list& literals, std::size_t most,
                        bool in_sequence) {
  const auto join = [&](const unary& one, const unary& other) {
    return unary_sum(out, one, other, most + 1);
  };
  std::deque<unary> counts;
  for (const quanton literal : literals) {
    counts.push_back({quanton::truth(), literal});
    if (in_sequence) counts = {joined_in_pairs(counts, join)};
  }
  out.add({~joined_in_pairs(counts, join)[most + 1]});
}

void limit_by_modulo_totalizer(formula_builder& out, const literal_list& literals,
                               std::size_t most) {
  struct digits {
    unary low;
    unary high;
  };
  const std::size_t base = std::max<std::size_t>(2, std::lround(std::sqrt(most + 1)));
  const auto join = [&](const digits& one, const digits& other) {
    const std::size_t largest = one.low.size() + other.low.size() - 2;
    const quanton carry = largest < base ? quanton::falsity() : out.fresh();
    const unary low = fresh_count(out, std::min(largest, base - 1));
    for (std::size_t first = 0; first < one.low.size(); ++first) {
      for (std::size_t second = 0; second < other.low.size(); ++second) {
        const quanton lacking = ~one.low[first];
        const std::size_t total = first + second;
        if (total >= base) add_unless_true(out, {lacking, ~other.low[second], carry});
        add_unless_true(out, {lacking, ~other.low[second], low[total % base],
                              total < base ? carry : quanton::falsity()});
      }
    }
    return digits{low, unary_sum(out, one.high, other.high, literals.size(), carry)};
  };
  std::deque<digits> counts;
  for (const quanton literal : literals)
    counts.push_back({{quanton::truth(), literal}, {quanton::truth()}});
  const digits all = joined_in_pairs(counts, join);
  for (std::size_t high = most / base; high < all.high.size(); ++high) {
    if (high > most / base) out.add({~all.high[high]});
    for (std::size_t low = most % base + 1; high == most / base && low < all.low.size(); ++low) {
      add_unless_true(out, {~all.high[high], ~all.low[low]});
    }
  }
}

void limit_by_network(formula_builder& out, literal_list wires, std::size_t most) {
  const auto compare = [&](quanton& upper, quanton& lower) {
    const quanton either = out.fresh();
    const quanton both = out.fresh();
    out.add({~upper, either});
    out.add({~lower, either});
    out.add({~upper, ~lower, both});
    upper = either;
    lower = both;
  };
  for (std::size_t sorted = 1; sorted < wires.size(); sorted *= 2) {
    for (std::size_t gap = sorted; gap > 0; gap /= 2) {
      for (std::size_t at = 0; at + gap < wires.size(); ++at) {
        const bool is_upper = (at / gap % 2 == 0) == (gap == sorted);
        if (is_upper && at / (2 * sorted) == (at + gap) / (2 * sorted))
          compare(wires[at], wires[at + gap]);
      }
    }
  }
  out.add({~wires[most]});
}

}  // namespace

void at_most(formula_builder& out, const literal_list& literals, long most,
             limit_encoding encoding) {
  const long size = std::ssize(literals);
  if (most >= size) return;
  if (most < 0) return out.add(literal_list());
  if (encoding == limit_encoding::direct || most + 1 == size) {
    require_room(binomial(size, most + 1) * static_cast<double>(most + 1));
    return for_each_subset(size, most + 1, [&](const std::vector<long>& chosen) {
      literal_list clause;
      for (const long at : chosen) clause.push_back(~literals[at]);
      out.add(clause);
    });
  }
  if (encoding == limit_encoding::network) return limit_by_network(out, literals, most);
  if (encoding == limit_encoding::modulo_totalizer)
    return limit_by_modulo_totalizer(out, literals, most);
  limit_by_totalizer(out, literals, most, encoding == limit_encoding::counter);
}

void at_least(formula_builder& out, literal_list literals, long least, limit_encoding encoding) {
  for (quanton& literal : literals) literal = ~literal;
  at_most(out, literals, std::ssize(literals) - least, encoding);
}

}  // namespace bj::generate
