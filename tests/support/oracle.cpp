#include "tests/support/oracle.h"

#include <cadical.hpp>

namespace bj::testing {

cnf formula_of(std::initializer_list<std::initializer_list<long>> clauses) {
  cnf formula;
  for (const auto& clause : clauses) {
    for (const long number : clause) formula.push(quanton::from_dimacs(number));
    formula.close();
  }
  return formula;
}

cnf random_formula(random_source& random, variable vars, clause_index clauses,
                   std::uint32_t shortest, std::uint32_t longest) {
  cnf formula(vars);
  while (formula.size() < clauses) {
    for (std::uint32_t left = shortest + random.below(longest - shortest + 1); left > 0; --left) {
      formula.push(quanton::from_code(random.below(formula.num_codes())));
    }
    formula.close();
  }
  return formula;
}

std::uint64_t count_by_brute_force(const cnf& formula) {
  std::uint64_t count = 0;
  for (std::uint64_t bits = 0; bits >> formula.num_vars() == 0; ++bits) {
    bool all = true;
    for (clause_index index = 0; all && index < formula.size(); ++index) {
      all = false;
      for (const quanton literal : formula[index]) {
        all |= (((bits >> literal.var()) & 1) != 0) != literal.negative();
      }
    }
    count += all ? 1 : 0;
  }
  return count;
}

verdict oracle(const cnf& formula, clause_view assumptions) {
  CaDiCaL::Solver peer;
  peer.set("quiet", 1);
  for (const clause_view clause : formula) {
    for (const quanton literal : clause) peer.add(static_cast<int>(literal.dimacs()));
    peer.add(0);
  }
  for (const quanton literal : assumptions) peer.assume(static_cast<int>(literal.dimacs()));
  return peer.solve() == 10 ? verdict::satisfiable : verdict::unsatisfiable;
}

}  // namespace bj::testing
