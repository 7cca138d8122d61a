#pragma once

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Calls `visit(index, clause)` for each clause, and charges one cheap pass to the watchdog.
template <class visitor>
void each_clause(const cnf& formula, watchdog& guard, const visitor& visit) {
  constexpr clause_index batch = 1024;
  for (clause_index start = 0; start < formula.size(); start += batch) {
    const clause_index end = formula.size() - start > batch ? start + batch : formula.size();
    for (clause_index index = start; index < end; ++index) visit(index, formula[index]);
    guard.poll(static_cast<ticks>(formula[end - 1].end() - formula[start].begin()) / 2);
  }
}

/// By literal code, the clauses of at least `shortest` literals that hold it.
inline flat_lists<clause_index> occurrences(const cnf& formula, watchdog& guard,
                                            std::size_t shortest = 0) {
  return {formula.num_codes(), [&](const auto& add) {
            each_clause(formula, guard, [&](clause_index index, clause_view clause) {
              if (clause.size() < shortest) return;
              for (const quanton literal : clause) add(literal.code(), index);
            });
          }};
}

}  // namespace bj
