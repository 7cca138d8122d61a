#pragma once

#include "library/brain/engine.h"
#include "library/brain/proof_log.h"
#include "library/kernel/entailment.h"
#include "library/training/revisions/revision.h"

namespace bj {

/// The literals that have an image under `map`, taken through it, with each variable only once.
std::vector<quanton> carried_over(clause_view literals, const substitution& map, variable num_vars);

/// Checks that the premises of `proved` hold in `host` under `map`, and reports what the search had
/// learned. If they are all that the host says, it also reports what the search had left of them.
/// The report is empty if the check fails.
///
/// `host` has the log's first given clauses, and the log has no streams.
engine::report resume(const revision::progress& state, ticks work, const entailment& proved,
                      const substitution& map, const cnf& host, proof_log& log, watchdog& guard);

}  // namespace bj
