#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"
#include "library/kernel/derivation/literal_set.h"

namespace bj::proofs {

/// Unit propagation for the checkers, which share none with the search.
///
/// Clauses are added and removed only while nothing is assumed. A literal that follows without
/// assumptions stays true for good, also when the clauses that implied it are removed.
class propagator {
 public:
  using handle = std::uint32_t;
  struct checkpoint {
    std::size_t assigned;
    bool conflict;
  };

  /// At most one literal of each group may be true.
  propagator(variable num_vars, const cnf& groups, watchdog& guard);

  /// Makes room for more variables.
  void grow(variable num_vars);
  handle add(clause_view clause);
  /// Once for each handle at most.
  void remove(handle clause);

  /// Assumes that every literal of `clause` is false, and propagates.
  void deny(clause_view clause);
  checkpoint save() const { return {trail_.size(), conflict_}; }
  /// Takes back what was assumed since.
  void restore(checkpoint saved);
  /// Whether denying `clause` gives a conflict: reverse unit propagation. It changes nothing.
  bool implies(clause_view clause);

  /// The literals that have become true since then, in order.
  clause_view assigned_since(checkpoint saved) const {
    return clause_view(trail_).subspan(saved.assigned);
  }
  bool conflict() const { return conflict_; }
  bool is_true(quanton literal) const { return true_[literal.code()] != 0; }
  bool is_false(quanton literal) const { return is_true(~literal); }

 private:
  struct watch {
    /// A literal of the clause. While it is true, the clause need not be looked at.
    quanton blocker;
    std::uint32_t place;
  };
  /// A clause in the arena is its handle, its length and its literals' codes. The first two
  /// literals are the watched ones.
  static constexpr std::size_t header = 2;
  /// The handle of a removed clause, and the place of one that needed no storing.
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  void assign(quanton literal);
  void propagate();
  void visit_watches(quanton falsified);
  void store(handle clause, clause_view literals);
  void compact();

  std::vector<std::uint32_t> arena_;
  /// By handle.
  std::vector<std::uint32_t> places_;
  std::size_t removed_words_ = 0;
  cnf groups_;
  // By literal code.
  std::vector<std::vector<clause_index>> groups_with_;
  std::vector<std::vector<watch>> watches_;
  std::vector<std::uint8_t> true_;

  std::vector<quanton> trail_;
  std::size_t propagated_ = 0;
  bool conflict_ = false;
  literal_set distinct_;
  std::vector<quanton> open_;
  watchdog& guard_;
};

}  // namespace bj::proofs
