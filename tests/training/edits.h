#pragma once

#include "library/formula/substitution.h"
#include "programs/generate/disguise.h"
#include "tests/support/oracle.h"

// Edits that leave the answer as it is, and one that need not.

namespace bj::testing {

inline quanton any_literal(const cnf& formula, random_source& random) {
  return formula.literals()[random.below(formula.num_literals())];
}

/// Every other clause of a variable gets it through a new one.
inline cnf rewired(const cnf& formula, random_source& random) {
  cnf edited(formula.num_vars());
  const quanton source(any_literal(formula, random).var(), false);
  substitution moved = identity(formula.num_vars());
  const quanton wire = moved[source.var()] = {edited.new_variable(), false};
  for (clause_index at = 0; at < formula.size(); ++at) {
    if (at % 2 == 0) {
      edited.add(formula[at]);
    } else {
      add_renamed(edited, formula[at], moved);
    }
  }
  edited.add({~wire, source});
  edited.add({wire, ~source});
  return edited;
}

/// With AND gates that nothing reads.
inline cnf extended(cnf formula, std::size_t gates, random_source& random) {
  for (; gates > 0; --gates) {
    const quanton one = any_literal(formula, random);
    const quanton other = any_literal(formula, random);
    const quanton out(formula.new_variable(), false);
    formula.add({~out, one});
    formula.add({~out, other});
    formula.add({out, ~one, ~other});
  }
  return formula;
}

/// One clause becomes four, from which it follows, though not by propagation.
inline cnf with_clause_split(const cnf& formula, clause_index which) {
  cnf edited(formula.num_vars());
  const quanton one(edited.new_variable(), false);
  const quanton other(edited.new_variable(), false);
  for (clause_index at = 0; at < formula.size(); ++at) {
    if (at != which) edited.add(formula[at]);
  }
  for (int signs = 0; signs < 4; ++signs) {
    for (const quanton literal : formula[which]) edited.push(literal);
    edited.add({one ^ ((signs & 1) != 0), other ^ ((signs & 2) != 0)});
  }
  return edited;
}

/// One literal is negated.
inline cnf with_bug(const cnf& formula, random_source& random) {
  const clause_index which = random.below(formula.size());
  cnf edited(formula.num_vars());
  for (clause_index at = 0; at < formula.size(); ++at) {
    const clause_view clause = formula[at];
    for (std::size_t place = 0; place < clause.size(); ++place)
      edited.push(clause[place] ^ (at == which && place == 0));
    edited.close();
  }
  return edited;
}

/// Disguised in every other round.
inline cnf in_round(int round, const cnf& formula, random_source& random) {
  return round % 2 == 0 ? formula : generate::disguise(formula, random);
}

}  // namespace bj::testing
