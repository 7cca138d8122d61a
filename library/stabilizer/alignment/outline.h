#pragma once

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// The formula without the small gates that nothing reads, over the same variables. Those come and
/// go between revisions, and would make all that they read look different.
cnf outline_of(const cnf& formula, watchdog& guard);
/// The positions of those clauses.
std::vector<clause_index> outline_clauses(const cnf& formula, watchdog& guard);

}  // namespace bj
