#pragma once

#include "library/formula/assertion.h"
#include "library/formula/cnf.h"

namespace bj {

/// The model check: every clause has a true literal.
inline bool satisfies(const model& values, const cnf& formula) {
  if (values.size() < formula.num_vars()) return false;
  for (const clause_view clause : formula) {
    bool satisfied = false;
    for (const quanton literal : clause) satisfied |= values[literal.var()] != literal.negative();
    if (!satisfied) return false;
  }
  return true;
}

/// `values`, with false for the variables that it lacks. Fails a BJ_REQUIRE if that is no model.
inline model checked_model(model values, const cnf& formula) {
  if (values.size() < formula.num_vars()) values.resize(formula.num_vars());
  BJ_REQUIRE(satisfies(values, formula));
  return values;
}

}  // namespace bj
