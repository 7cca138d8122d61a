#pragma once

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"

namespace bj::proofs {

/// Clauses, and groups of which at most one literal is true.
struct grouped_formula {
  cnf clauses;
  cnf groups;
};

/// The same formula as `stated`, with cliques of binary clauses turned into groups. Pigeonhole 50
/// shrinks 25 times. It is greedy, and takes linear time.
grouped_formula with_groups(const lemma& stated, watchdog& guard);

}  // namespace bj::proofs
