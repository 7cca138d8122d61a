#pragma once

#include <cstdint>
#include <initializer_list>

#include "library/formula/cnf.h"
#include "library/formula/random.h"

namespace bj::testing {

/// Clauses in DIMACS numbers.
cnf formula_of(std::initializer_list<std::initializer_list<long>> clauses);

/// Clauses of `shortest` to `longest` random literals, which may repeat or clash.
cnf random_formula(random_source& random, variable vars, clause_index clauses,
                   std::uint32_t shortest, std::uint32_t longest);

/// Tries every assignment.
std::uint64_t count_by_brute_force(const cnf& formula);

/// CaDiCaL's answer.
verdict oracle(const cnf& formula, clause_view assumptions = {});

}  // namespace bj::testing
