#include "programs/generate/formula_builder.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "library/formula/substitution.h"

namespace bj::generate {
namespace {

/// A formula and its disguise then take a few gigabytes of memory.
constexpr long most_literals = 200'000'000;
constexpr std::size_t commander_group_size = 3;

}  // namespace

void require_room(double literals) {
  if (literals > most_literals) {
    throw std::invalid_argument("the formula would have more than " +
                                std::to_string(most_literals) + " literals");
  }
}

formula_builder::formula_builder(random_source& random, cnf start)
    : random_(random), formula_(std::move(start)) {}

literal_list formula_builder::fresh(std::size_t count) {
  literal_list list(count);
  for (quanton& literal : list) literal = fresh();
  return list;
}

literal_table formula_builder::fresh(std::size_t rows, std::size_t columns) {
  require_room(static_cast<double>(rows * columns));
  literal_table table(rows);
  for (literal_list& row : table) row = fresh(columns);
  return table;
}

void formula_builder::add(clause_view clause) {
  require_room(static_cast<double>(formula_.num_literals() + clause.size()));
  formula_.add(clause);
}

void formula_builder::at_most_one(const literal_list& literals) {
  for (std::size_t first = 0; first < literals.size(); ++first) {
    for (std::size_t second = first + 1; second < literals.size(); ++second) {
      add({~literals[first], ~literals[second]});
    }
  }
}

void formula_builder::at_most_one_by_ladder(const literal_list& literals) {
  if (literals.size() < 2) return;
  // A rung holds when its literal or an earlier one does.
  const literal_list rungs = fresh(literals.size() - 1);
  for (std::size_t step = 0; step < rungs.size(); ++step) {
    add({~literals[step], rungs[step]});
    add({~rungs[step], ~literals[step + 1]});
    if (step > 0) add({~rungs[step - 1], rungs[step]});
  }
}

void formula_builder::at_most_one_by_commanders(const literal_list& literals) {
  literal_list level = literals;
  while (level.size() > commander_group_size) {
    literal_list commanders;
    for (clause_view rest = level; !rest.empty();) {
      const clause_view members = rest.first(std::min(commander_group_size, rest.size()));
      rest = rest.subspan(members.size());
      literal_list group(members.begin(), members.end());
      at_most_one(group);
      commanders.push_back(fresh());
      for (const quanton member : group) add({~member, commanders.back()});
      group.push_back(~commanders.back());
      add(group);
    }
    level = std::move(commanders);
  }
  at_most_one(level);
}

void formula_builder::exactly_one(const literal_list& literals) {
  add(literals);
  at_most_one(literals);
}

void formula_builder::parity(const literal_list& literals, bool odd) {
  for (unsigned values = 0; values < 1U << literals.size(); ++values) {
    if ((std::popcount(values) % 2 == 1) == odd) continue;
    literal_list clause;
    for (const quanton literal : literals) {
      clause.push_back(literal ^ ((values >> clause.size() & 1) != 0));
    }
    add(clause);
  }
}

quanton formula_builder::and_gate(quanton first, quanton second) {
  const quanton output = fresh();
  add({first, ~output});
  add({second, ~output});
  add({~first, ~second, output});
  return output;
}

quanton formula_builder::xor_gate(quanton first, quanton second) {
  const quanton output = fresh();
  parity({first, second, output}, false);
  return output;
}

literal_list formula_builder::sample(const literal_list& pool, std::size_t count) {
  literal_list chosen;
  while (chosen.size() < std::min(count, pool.size())) {
    const quanton candidate = pool[random_.below(pool.size())];
    if (std::find(chosen.begin(), chosen.end(), candidate) == chosen.end()) {
      chosen.push_back(candidate);
    }
  }
  return chosen;
}

literal_list formula_builder::sample_with_signs(const literal_list& pool, std::size_t count) {
  literal_list chosen = sample(pool, count);
  for (quanton& literal : chosen) literal = literal ^ random_.coin();
  return chosen;
}

literal_list formula_builder::variables() const { return identity(formula_.num_vars()); }

literal_list column_of(const literal_table& table, std::size_t column) {
  literal_list list;
  for (const literal_list& row : table) list.push_back(row[column]);
  return list;
}

std::vector<variable> random_order(std::size_t count, random_source& random) {
  std::vector<variable> order(count);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

double binomial(long items, long chosen) {
  if (chosen < 0 || chosen > items) return 0;
  double count = 1;
  for (long taken = 0; taken < std::min(chosen, items - chosen); ++taken) {
    count = count * static_cast<double>(items - taken) / static_cast<double>(taken + 1);
  }
  return count;
}

void for_each_subset(long items, long size,
                     const std::function<void(const std::vector<long>&)>& visit) {
  if (size > items) return;
  std::vector<long> subset(size);
  std::iota(subset.begin(), subset.end(), 0);
  for (;;) {
    visit(subset);
    long movable = size - 1;
    while (movable >= 0 && subset[movable] == items - size + movable) --movable;
    if (movable < 0) return;
    std::iota(subset.begin() + movable, subset.end(), subset[movable] + 1);
  }
}

}  // namespace bj::generate
