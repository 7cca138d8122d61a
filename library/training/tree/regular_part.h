#pragma once

#include <optional>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// The formula without the clauses that spoil its symmetry. Refuting that refutes the formula.
///
/// Clauses are sorted into kinds, by length and by how closely they are tied to others of that
/// length. Starting from the largest kind, one is kept if nearly all literals still have a
/// look-alike with it added. The rest get a second chance, sorted by the colours of their literals.
/// Nothing if that keeps all of the formula, or too little of it. `formula` may have no repeats or
/// tautologies.
std::optional<cnf> regular_part(const cnf& formula, watchdog& guard);

}  // namespace bj
