#pragma once

#include <cstdint>
#include <vector>

#include "library/procedures/procedure.h"
#include "library/procedures/procedure_a.h"

namespace bj {

struct cover_result : procedure_result {
  /// The rounds of procedure A that were completed.
  std::vector<cover_round> rounds;
  /// The dead ends of the exact cover search.
  std::uint64_t laps = 0;
};

/// Runs procedure A, and the exact cover search if that finds no model. Throws
/// too_large_for_procedure, std::bad_alloc and assertion_failure.
cover_result solve_by_cover(const cnf& formula, evidence_request wanted,
                            const cover_listener& listener, watchdog& guard);

}  // namespace bj
