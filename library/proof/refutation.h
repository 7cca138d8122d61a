#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "library/formula/lemma.h"
#include "library/proof/step_record.h"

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

/// Hears of each step once it has been checked. Its id, and those of its hints that are not given,
/// are slots: a step is needed no more once another takes its slot.
using step_listener = std::function<void(const step_record::step&)>;

/// Goes backwards through the record for the steps that `empty_clause` rests on, and forwards to
/// replay them. Besides four bytes for each step it holds only the clauses that are still needed,
/// and the steps themselves if they have at most `most_literals`. A step that does not follow fails
/// a BJ_REQUIRE. Nothing if the record was given up. Throws `stopped`.
std::optional<refutation> refutation_in(const step_record& record, clause_id empty_clause,
                                        const cnf& formula, std::size_t most_literals,
                                        watchdog& guard, const step_listener& listen = {});

}  // namespace bj
