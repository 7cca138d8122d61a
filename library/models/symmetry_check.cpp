#include "library/models/symmetry_check.h"

#include "library/stabilizer/orbit.h"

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
  std::vector<substitution> symmetries;
  for (const substitution& map : proposals) {
    if (is_renaming(map, num_vars) &&
        sorted_form(formula, compose(map, to_form), num_vars, guard) == form.clauses) {
      symmetries.push_back(map);
    }
  }

  const orbit found(start, std::move(symmetries), num_vars);
  guard.poll(found.members().size() * (1 + found.symmetries().size()));
  std::vector<bool> reached(formula.num_codes());
  for (const quanton member : found.members()) reached[member.code()] = true;
  return reached;
}

}  // namespace bj
