#pragma once

#include <vector>

#include "library/formula/cnf.h"

namespace bj {

/// The part of a search that led to the empty clause.
struct refutation {
  /// The clauses that it used, ascending, by the order in which they were added.
  std::vector<clause_index> core;
  /// Each follows by unit propagation from the core and those before it. The last is empty.
  cnf steps;
  /// For each step, the position of the last step that needs it. The empty clause names itself.
  std::vector<clause_index> last_use;
};

}  // namespace bj
