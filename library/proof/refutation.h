#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "library/formula/lemma.h"
#include "library/proof/record_replay.h"

namespace bj {

/// The part of a search that led to the empty clause.
struct refutation {
  /// The positions of the formula's clauses that it used, ascending.
  std::vector<clause_index> core;
  /// Those clauses, which the kernel has checked to be unsatisfiable.
  lemma_ref proved;
  /// Unless they were too many to keep.
  std::optional<derivation> steps;
};

inline constexpr std::size_t all_steps = std::numeric_limits<std::size_t>::max();

/// Replays the steps that `empty_clause` rests on, and keeps them if they have at most
/// `most_literals`. Nothing if the record was given up. Throws `stopped`.
std::optional<refutation> refutation_in(const step_record& record, clause_id empty_clause,
                                        const cnf& formula, std::size_t most_literals,
                                        watchdog& guard, const step_listener& listen = {});

}  // namespace bj
