#pragma once

#include <cstddef>
#include <optional>

#include "library/brain/history.h"
#include "library/brain/refutation.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Walks back from the empty clause and checks each step that it needs against that step's own
/// antecedents, with no help from the search. A step that does not follow fails a BJ_REQUIRE.
/// Stops, with nothing, once the core has more than `largest_core` clauses.
std::optional<refutation> replay(const history& past, clause_id empty_clause, variable num_vars,
                                 std::size_t largest_core, watchdog& guard);

}  // namespace bj
