#pragma once

#include "library/brain/history.h"
#include "library/brain/refutation.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Walks back from the empty clause and checks each step that it needs against that step's own
/// antecedents, with no help from the search. A step that does not follow fails a BJ_REQUIRE.
refutation replay(const history& past, clause_id empty_clause, variable num_vars, watchdog& guard);

}  // namespace bj
