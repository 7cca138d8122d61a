#pragma once

#include <vector>

#include "library/formula/substitution.h"
#include "library/training/lookahead.h"

namespace bj {

/// A sub-formula: what is left of a host formula under some choices, or a part of that. Each clause
/// is a host clause without its false literals, so what refutes it refutes the choices. It has no
/// units, repeats or unused variables.
struct neuromap {
  cnf clauses;
  /// From its variables to the host's literals.
  substitution to_host;
};

/// A host formula after propagation, less the clauses that cannot matter.
struct residual {
  /// In the host's numbering.
  cnf remaining;
  /// How to turn a model of `remaining` into one of the host: from last to first, make a clause's
  /// first literal true if the clause is false.
  cnf repairs;
};

/// Under the lookahead's assignment, drops the clauses that are true, those of monos (pure
/// literals), those that only define an otherwise unused variable, and those that shortening left
/// subsumed.
residual residual_of(const lookahead& state, watchdog& guard);

/// The formula over just the variables that occur in it.
neuromap compacted(const cnf& formula, watchdog& guard);

/// The formula's connected components, the largest first.
std::vector<neuromap> components(const cnf& formula, watchdog& guard);

}  // namespace bj
