#pragma once

#include "library/formula/cnf.h"
#include "library/formula/random.h"
#include "library/formula/substitution.h"

namespace bj::testing {

/// Up to 20 variables in a table, and a few random clauses with all their images when rows and
/// columns are rotated or swapped. About half of them are satisfiable.
cnf random_symmetric_formula(random_source& random);

/// Sorted, and without repeats or tautologies, after the renaming if there is one.
cnf tidy(const cnf& formula);
cnf tidy(const cnf& formula, const substitution& renaming);

/// Every way to reorder the variables and flip their signs.
std::vector<substitution> all_renamings(variable vars);

/// The formula with one clause dropped, or one sign flipped.
cnf near_miss(const cnf& formula, random_source& random);

/// The formula without the clause at `index`.
cnf without(const cnf& formula, clause_index index);

/// The formula with `count` more random clauses of three to five literals, some of new variables.
cnf with_noise(cnf formula, clause_index count, random_source& random);

}  // namespace bj::testing
