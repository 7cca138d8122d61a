#pragma once

#include <optional>
#include <span>

#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"
#include "library/stabilizer/alignment/pairing.h"

namespace bj::aligning {

/// Pairs variables whose clauses have been edited. Each clause in which one is the only open
/// variable votes for those literals that would make it a clause of the new formula.
class vote_pairing {
 public:
  /// All arguments must outlive it.
  vote_pairing(const cnf& old, const cnf& now, pairing& pairs, watchdog& guard);

  /// Tells whether it has paired any of `open`. With `may_share`, it may give one a literal that
  /// is taken: two old wires may have become one.
  bool pair(std::span<const variable> open, bool may_share, ticks deadline);

 private:
  void cast_votes(clause_view clause, quanton open);
  std::optional<quanton> winner(bool may_share);

  const cnf& old_;
  const cnf& now_;
  pairing& pairs_;
  watchdog& guard_;
  flat_lists<clause_index> in_old_;
  flat_lists<clause_index> in_new_;
  /// By literal of the new formula.
  std::vector<std::uint32_t> votes_;
  std::vector<bool> marked_;
  std::vector<quanton> voted_for_;
  std::vector<quanton> others_;
};

}  // namespace bj::aligning
