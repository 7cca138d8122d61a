#pragma once

#include <vector>

#include "library/formula/clause_range.h"
#include "library/search/lasting_search.h"

// Both calls drop what they can, until nothing of the rest can go. Both throw `stopped` at a limit,
// and what is left then is still unsatisfiable.

namespace bj {

/// `failed` are assumptions that fail together in that search.
void minimize_failed(std::vector<quanton>& failed, lasting_search& search,
                     const lasting_search::setting& with);

/// The clauses of `core` are unsatisfiable. Each range goes or stays as a whole.
void minimize_core(std::vector<clause_range>& core, const cnf& formula, watchdog& guard,
                   const lasting_search::setting& with);

}  // namespace bj
