#include "tests/support/symmetric_formulas.h"

#include <algorithm>
#include <set>

#include "library/formula/canon_cnf.h"
#include "tests/support/oracle.h"

namespace bj::testing {
namespace {

std::vector<substitution> table_symmetries(variable rows, variable columns, random_source& random) {
  std::vector<substitution> symmetries;
  const auto add = [&](const auto& move) {
    substitution& map = symmetries.emplace_back();
    for (variable var = 0; var < rows * columns; ++var)
      map.push_back(move(var / columns, var % columns));
  };
  const auto at = [&](variable row, variable column) {
    return quanton(row * columns + column, false);
  };
  const auto swapped = [](variable index) { return index < 2 ? 1 - index : index; };
  add([&](variable row, variable column) { return at((row + 1) % rows, column); });
  add([&](variable row, variable column) { return at(row, (column + 1) % columns); });
  if (random.coin()) add([&](variable row, variable column) { return at(swapped(row), column); });
  if (random.coin()) add([&](variable row, variable column) { return at(row, swapped(column)); });
  if (random.below(6) == 0)
    add([&](variable row, variable column) { return at(row, column) ^ (row < 2); });
  return symmetries;
}

}  // namespace

cnf random_symmetric_formula(random_source& random) {
  const variable rows = 3 + random.below(3);
  const variable columns = 2 + random.below(3);
  const std::vector<substitution> symmetries = table_symmetries(rows, columns, random);
  const cnf seeds = random_formula(random, rows * columns, 2 + random.below(3), 2, 4);
  std::set<std::vector<quanton>> seen;
  std::vector<std::vector<quanton>> waiting;
  for (const clause_view clause : seeds) waiting.emplace_back(clause.begin(), clause.end());
  cnf formula(rows * columns);
  while (!waiting.empty()) {
    std::vector<quanton> clause = std::move(waiting.back());
    waiting.pop_back();
    std::sort(clause.begin(), clause.end());
    if (!seen.insert(clause).second) continue;
    formula.add(clause);
    for (const substitution& symmetry : symmetries) waiting.push_back(compose(clause, symmetry));
  }
  return formula;
}

cnf tidy(const cnf& formula) { return tidy(formula, identity(formula.num_vars())); }

cnf tidy(const cnf& formula, const substitution& renaming) {
  watchdog guard;
  return sorted_form(formula, renaming, formula.num_vars(), guard);
}

std::vector<substitution> all_renamings(variable vars) {
  std::vector<substitution> all;
  substitution order = identity(vars);
  do {
    for (std::uint32_t signs = 0; signs >> vars == 0; ++signs) {
      substitution& map = all.emplace_back(order);
      for (variable var = 0; var < vars; ++var) map[var] = map[var] ^ ((signs >> var & 1) != 0);
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return all;
}

cnf without(const cnf& formula, clause_index index) {
  cnf rest(formula.num_vars());
  for (clause_index other = 0; other < formula.size(); ++other) {
    if (other != index) rest.add(formula[other]);
  }
  return rest;
}

cnf near_miss(const cnf& formula, random_source& random) {
  const clause_index index = random.below(formula.size());
  cnf changed = without(formula, index);
  std::vector<quanton> clause(formula[index].begin(), formula[index].end());
  if (random.coin() && !clause.empty()) {
    quanton& flipped = clause[random.below(clause.size())];
    flipped = ~flipped;
    changed.add(clause);
  }
  return changed;
}

cnf with_noise(cnf formula, clause_index count, random_source& random) {
  const cnf noise = random_formula(random, formula.num_vars() + 5, count, 3, 5);
  for (const clause_view clause : noise) formula.add(clause);
  return formula;
}

}  // namespace bj::testing
