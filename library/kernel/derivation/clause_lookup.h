#pragma once

#include <cstdint>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"
#include "library/kernel/derivation/literal_set.h"

namespace bj::proofs {

/// Tells what a formula says in so many words, which is far cheaper than propagating to find out.
/// The order of literals does not count. Questions hold no constants.
class clause_lookup {
 public:
  /// `clauses` must outlive it.
  clause_lookup(const cnf& clauses, const cnf& groups, watchdog& guard);

  /// Whether it is one of the clauses, or one that a group stands for.
  bool has_clause(clause_view clause);
  /// Whether the literals are distinct and all in one group, or too few to exclude each other.
  bool has_group(clause_view literals);

 private:
  struct slot {
    /// The clause's position plus 1, or 0 if the slot is free.
    clause_index number = 0;
    std::uint32_t distinct_literals = 0;
  };

  /// The slot that holds the clause in `asked_`, or the free one where it belongs.
  slot& find_asked();

  const cnf& clauses_;
  /// A hash table with linear probing, at most half full.
  std::vector<slot> slots_;
  /// Without repeated literals.
  cnf groups_;
  std::vector<std::vector<clause_index>> groups_with_;
  literal_set asked_;
  watchdog& guard_;
};

}  // namespace bj::proofs
