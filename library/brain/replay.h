#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "library/brain/clause_exchange.h"
#include "library/brain/history.h"
#include "library/brain/refutation.h"
#include "library/formula/watchdog.h"

namespace bj {

/// The histories of the searches that had a part in one refutation.
struct joint_history {
  /// By thread. Null where there is none.
  std::vector<const history*> pasts;
  /// The last one holds the empty clause.
  std::vector<clause_exchange::stretch> stretches;
  clause_id empty_clause = history::no_id;
  variable num_vars = 0;
};

/// Walks back from the empty clause and checks each step that it needs against that step's own
/// antecedents, with no help from the search. A step that does not follow fails a BJ_REQUIRE.
/// Stops, with nothing, once the core has more than `largest_core` clauses, or a borrowed clause
/// leads to a history that is gone.
std::optional<refutation> replay(const joint_history& record, std::size_t largest_core,
                                 watchdog& guard);

}  // namespace bj
