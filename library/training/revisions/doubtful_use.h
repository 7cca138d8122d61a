#pragma once

#include <optional>
#include <vector>

#include "library/brain/proof_log.h"
#include "library/formula/flat_lists.h"
#include "library/kernel/use_check.h"
#include "library/proof/logged_clauses.h"

namespace bj {

/// A use of which a few clauses do not follow by propagation, since their logic has been written
/// in another way. Each gets short searches, on ever more of the clauses around it.
class doubtful_use {
 public:
  enum class state : std::uint8_t { running, failed, proved };

  /// `doubtful` are positions in the lemma, none with a variable that maps to a constant. `host`
  /// has the log's first given clauses, and the log has no streams. References must outlive it.
  doubtful_use(proposal use, std::vector<clause_index> doubtful, const cnf& host, proof_log& log,
               watchdog& guard);

  /// Does one search.
  state step();
  /// Once proved: its id in the log.
  clause_id empty_clause() const { return empty_clause_; }
  const lemma& used() const { return *use_.used; }
  /// The clauses that searches have proved.
  std::size_t num_proved() const { return proved_.size(); }

 private:
  /// Clauses of the host in a numbering of their own.
  struct window {
    logged_clauses clauses;
    substitution names;
    /// The first variables of the window, each with the sign that the claim denies.
    std::vector<quanton> denial;
    bool is_whole = false;
  };

  window window_around(clause_view claim, std::size_t most_clauses);
  verdict search(const window& part, ticks budget);
  state conclude();

  proposal use_;
  std::vector<clause_index> doubtful_;
  const cnf& host_;
  proof_log& log_;
  watchdog& guard_;
  flat_lists<clause_index> occurrences_;
  /// By variable of the host, its number in the window at hand, or a constant.
  substitution inward_;
  std::vector<bool> in_window_;
  std::uint32_t widenings_ = 0;
  logged_clauses proved_;
  clause_id empty_clause_ = no_id;
};

}  // namespace bj
