#include "library/training/neuromap.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

constexpr variable absent = ~0U;

/// Splits the clauses among `count` neuromaps, by the part that `part_of` gives each variable.
std::vector<neuromap> distribute(const cnf& formula, const std::vector<variable>& part_of,
                                 std::size_t count, watchdog& guard) {
  std::vector<neuromap> parts(count);
  substitution inward(formula.num_vars());
  for (variable var = 0; var < formula.num_vars(); ++var) {
    if (part_of[var] == absent) continue;
    neuromap& part = parts[part_of[var]];
    inward[var] = quanton(part.clauses.new_variable(), false);
    part.to_host.emplace_back(var, false);
    guard.poll(1);
  }
  if (count == 1) parts[0].clauses.reserve(formula.size(), formula.num_literals());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    add_renamed(parts[clause.empty() ? 0 : part_of[clause[0].var()]].clauses, clause, inward);
  });
  return parts;
}

}  // namespace

neuromap compacted(const cnf& formula, watchdog& guard) {
  std::vector<variable> part_of(formula.num_vars(), absent);
  for (const quanton literal : formula.literals()) part_of[literal.var()] = 0;
  return std::move(distribute(formula, part_of, 1, guard)[0]);
}

std::vector<neuromap> components(const cnf& formula, watchdog& guard) {
  std::vector<variable> leader(formula.num_vars(), absent);
  const auto find = [&](variable var) {
    if (leader[var] == absent) leader[var] = var;
    for (; leader[var] != var; var = leader[var]) leader[var] = leader[leader[var]];
    return var;
  };
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    variable head = find(clause[0].var());
    for (const quanton literal : clause.subspan(1)) {
      const variable other = find(literal.var());
      leader[std::max(head, other)] = std::min(head, other);
      head = std::min(head, other);
    }
  });
  // A leader is the least variable of its set, so it is numbered before the others need it.
  std::vector<variable> part_of(formula.num_vars(), absent);
  variable count = 0;
  for (variable var = 0; var < formula.num_vars(); ++var) {
    if (leader[var] != absent) part_of[var] = leader[var] == var ? count++ : part_of[leader[var]];
  }
  std::vector<neuromap> parts = distribute(formula, part_of, count, guard);
  std::stable_sort(parts.begin(), parts.end(), [](const neuromap& one, const neuromap& other) {
    return one.clauses.num_literals() > other.clauses.num_literals();
  });
  return parts;
}

}  // namespace bj
