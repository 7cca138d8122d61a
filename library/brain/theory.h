#pragma once

#include "library/formula/cnf.h"

namespace bj {

/// Constraints that a search must meet besides its clauses.
class theory {
 public:
  theory() = default;
  theory(const theory&) = delete;
  theory& operator=(const theory&) = delete;
  virtual ~theory() = default;

  /// It speaks of the first so many. The search keeps them all.
  virtual variable num_variables() const = 0;
  /// Called whenever unit propagation has ended without a conflict. It adds to `reasons` one clause
  /// that `trail` makes false, or some that each force another variable, or none. Each counts as
  /// the next clause that the search was given.
  virtual void propagate(clause_view trail, cnf& reasons) = 0;
};

}  // namespace bj
