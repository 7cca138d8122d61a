#pragma once

#include "library/formula/watchdog.h"
#include "library/stabilizer/alignment/pairing.h"

namespace bj::aligning {

/// A program mostly writes a revision's clauses in the order of the last. So this reads both
/// formulas side by side, from their starts and from their ends, for as long as they agree.
void pair_by_order(const cnf& old, const cnf& now, pairing& pairs, watchdog& guard);

}  // namespace bj::aligning
