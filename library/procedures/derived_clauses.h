#pragma once

#include "library/procedures/algorithm_c.h"

namespace bj {

/// What a fixed point with active clauses says about the first `num_vars` variables, in the fewest
/// words: units, then binary and ternary clauses that no shorter one subsumes. Those that held from
/// the start are left out.
cnf derived_clauses(const algorithm_c& table, variable num_vars, watchdog& guard);

}  // namespace bj
