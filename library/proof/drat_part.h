#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"
#include "library/kernel/derivation/clause_lookup.h"
#include "library/proof/drat_output.h"
#include "library/proof/grouping.h"

namespace bj::proofs {

/// A lemma, or the formula, while it is being translated to DRAT.
struct drat_part {
  /// A use of this lemma, which waits for the lemma's turn.
  struct entry {
    drat_part* host;
    /// True if the host is active, and this is the first of its steps that is false.
    quanton fires;
    /// Into the host's variables.
    substitution map;
  };
  std::vector<entry> entries;

  /// While it is true, the clauses propagate under `names` as they do in the lemma.
  quanton active = quanton::truth();
  /// What stands for each variable in the DRAT proof.
  substitution names;
  grouped_formula formula;
  std::optional<clause_lookup> stated;

  /// What to delete once nothing holds the part.
  cnf written;
  /// The part itself until its steps are written, and each use of another lemma that relies on it.
  std::size_t holders = 1;
  /// The host, if this part relies on clauses that were written for that.
  drat_part* lender = nullptr;
};

/// The cases into which a clause splits a condition.
struct split_condition {
  quanton clause_false;
  quanton clause_true;
};

/// Defines both cases. Either may come out as a constant or as `condition` itself.
split_condition split(drat_output& out, quanton condition, clause_view clause);

/// Sets `active` and `names` of a part that has entries, so that it is active whenever one fires,
/// and derives the lemma's clauses under them.
void introduce_lemma(drat_output& out, const lemma& stated, drat_part& part, watchdog& guard);

}  // namespace bj::proofs
