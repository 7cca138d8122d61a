#pragma once

#include <cstdint>

#include "library/formula/instance.h"
#include "library/formula/random.h"

// Formulas that the tests and the benchmark share.

namespace bj::testing {

/// Formula (2) of the cover paper.
cnf papers_formula_2();

/// Clauses on three different variables each.
cnf random_exact_formula(random_source& random, variable vars, clause_index clauses);

/// A variable for each edge of a random graph in which each vertex has three, and a parity for each
/// vertex. `vertices` is even. The parities add up to an odd number if `odd`, and then there is no
/// model.
cnf parity_formula(random_source& random, std::uint32_t vertices, bool odd);

struct seating_rules {
  /// No pigeon sits in two holes.
  bool functional = false;
  /// No hole stays empty.
  bool onto = false;
};

/// Every pigeon sits in a hole, and no two in the same.
cnf seating_formula(variable pigeons, variable holes, seating_rules rules);

/// As a user would give it, declaring `unused` more variables than it has.
instance as_instance(cnf formula, long unused = 0);

}  // namespace bj::testing
