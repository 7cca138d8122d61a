#pragma once

#include <optional>

#include "library/formula/substitution.h"
#include "library/formula/watchdog.h"
#include "library/kernel/derivation/clause_lookup.h"
#include "library/proof/grouping.h"

namespace bj::proofs {

/// Looks for a symmetry of `lemma` after which `map` agrees with `pattern` wherever it can. A use
/// stays valid with a symmetry of its lemma in front, and where uses agree DRAT needs no copies.
/// `stated` is the lemma's own look-up. Returns nothing if its one guess is not a symmetry.
std::optional<substitution> aligning_symmetry(const grouped_formula& lemma, clause_lookup& stated,
                                              const substitution& map, const substitution& pattern,
                                              watchdog& guard);

}  // namespace bj::proofs
