#include "library/procedures/models/symmetry_check.h"

namespace bj {

bool is_renaming(const substitution& map, variable num_vars) {
  std::vector<bool> reached(num_vars);
  for (const quanton literal : map) {
    if (literal.var() >= num_vars || reached[literal.var()]) return false;
    reached[literal.var()] = true;
  }
  return map.size() == num_vars;
}

std::vector<bool> checked_orbit(quanton start, const std::vector<substitution>& proposals,
                                const cnf& formula, const canon_cnf& form, watchdog& guard) {
  const variable num_vars = formula.num_vars();
  const substitution to_form = inverse(form.to_source, num_vars);
  std::vector<const substitution*> symmetries;
  for (const substitution& map : proposals) {
    if (is_renaming(map, num_vars) &&
        sorted_form(formula, compose(map, to_form), num_vars, guard) == form.clauses) {
      symmetries.push_back(&map);
    }
  }

  std::vector<bool> reached(formula.num_codes());
  reached[start.code()] = true;
  for (std::vector<quanton> waiting = {start}; !waiting.empty();) {
    const quanton literal = waiting.back();
    waiting.pop_back();
    for (const substitution* map : symmetries) {
      const quanton next = image(*map, literal);
      if (!reached[next.code()]) waiting.push_back(next);
      reached[next.code()] = true;
    }
    guard.poll(1 + symmetries.size());
  }
  return reached;
}

}  // namespace bj
