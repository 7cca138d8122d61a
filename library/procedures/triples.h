#pragma once

#include <cstdint>

#include "library/brain/deducing_search.h"
#include "library/procedures/procedure.h"

namespace bj {

/// The table of Algorithm C has 22 million clauses at this size, and its time grows as n^4. The
/// variables that split long clauses count too.
inline constexpr variable triples_variable_limit = 256;

struct triples_result : procedure_result {
  /// The variables of the exact 3-SAT form.
  variable variables = 0;
  /// Eight for each three variables.
  std::uint64_t possible_clauses = 0;
  /// The possible clauses that the exact 3-SAT form lacks.
  std::uint64_t active_at_start = 0;
  /// Those still active at the fixed point, if it was reached.
  std::uint64_t active_at_end = 0;
  /// The clauses that the brain got beside the formula's.
  std::uint64_t derived_clauses = 0;
  deducing_counters deducing;
};

/// Runs Müller's Algorithm C, and the brain if that leaves a clause active. Throws
/// too_large_for_procedure, std::bad_alloc and assertion_failure.
triples_result solve_by_triples(const cnf& formula, evidence_request wanted,
                                const deducing_options& options, watchdog& guard);

}  // namespace bj
