#pragma once

#include <vector>

#include "library/formula/cnf.h"

namespace bj {

/// For each variable, the literal or constant that stands for it.
using substitution = std::vector<quanton>;

/// Constants stay as they are.
inline quanton image(const substitution& map, quanton literal) {
  return literal.constant() ? literal : map[literal.var()] ^ literal.negative();
}

/// Adds the image of `clause`, which has no constant, to a formula.
inline void add_renamed(cnf& to, clause_view clause, const substitution& map) {
  for (const quanton literal : clause) to.push(image(map, literal));
  to.close();
}

/// `first`, then `second`.
inline substitution compose(substitution first, const substitution& second) {
  for (quanton& literal : first) literal = image(second, literal);
  return first;
}

inline substitution identity(variable num_vars) {
  substitution map(num_vars);
  for (variable var = 0; var < num_vars; ++var) map[var] = quanton(var, false);
  return map;
}

/// Undoes a one-to-one `map` into `num_vars` variables. Those it does not reach map to false.
inline substitution inverse(const substitution& map, variable num_vars) {
  substitution back(num_vars, quanton::falsity());
  for (variable var = 0; var < map.size(); ++var) {
    if (!map[var].constant()) back[map[var].var()] = quanton(var, map[var].negative());
  }
  return back;
}

/// Gives the literals that `map` leads to, none a constant, the values that its variables have.
inline void lift(const model& values, const substitution& map, model& outer) {
  for (variable var = 0; var < map.size(); ++var) {
    outer[map[var].var()] = values[var] != map[var].negative();
  }
}

}  // namespace bj
