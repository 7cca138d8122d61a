#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "library/kernel/derivation/literal_set.h"
#include "library/proof/step_writer.h"

namespace bj::proofs {

/// Turns DRAT steps into LRAT. It keeps the clauses, propagates as a checker would, and writes each
/// step with the clauses that its conflicts came from. What propagates with no assumption gets a
/// unit step of its own, so later steps need one hint for it and its reasons may be deleted.
class hint_finder {
 public:
  /// All must outlive it. Others may write to `out` between calls, but no clause with a variable
  /// beyond the formula's.
  hint_finder(const cnf& formula, step_writer& out, watchdog& guard);

  /// `clause` has no variable twice. It must follow by unit propagation, or be RAT on its first
  /// literal, of a variable beyond the formula's. Returns its id.
  clause_id add(clause_view clause);
  /// Of a clause that add() was given.
  void remove(clause_view clause);

 private:
  /// A position in `clauses_`.
  using place = std::uint32_t;
  static constexpr place nowhere = ~place{0};

  struct held_clause {
    /// In `literals_`. The first two are watched.
    std::size_t start;
    std::uint32_t size;
    clause_id id;
    bool removed = false;
  };
  struct watch {
    quanton blocker;
    place clause;
  };
  struct variable_state {
    /// Nowhere if it is assumed.
    place reason = nowhere;
    /// The unit clause that fixes it, if there is one.
    clause_id unit = no_id;
    bool met = false;
  };

  std::span<quanton> literals_of(place clause) {
    return {literals_.data() + clauses_[clause].start, clauses_[clause].size};
  }
  bool is_true(quanton literal) const { return true_[literal.code()] != 0; }
  void make_room(clause_view clause);
  clause_id write(clause_view clause);
  place hold(clause_view clause, clause_id id);
  void settle(place clause);
  void assign(quanton literal, place reason);
  place propagate();
  place visit_watches(quanton falsified);
  bool find_hints(clause_view clause);
  void explain(clause_view clause, place conflict);
  void find_resolvent_hints(clause_view clause);

  step_writer& out_;
  watchdog& guard_;
  variable first_fresh_;
  std::vector<quanton> literals_;
  std::vector<held_clause> clauses_;
  /// Those that add() was given.
  std::unordered_multimap<std::uint64_t, place> by_hash_;
  /// By literal code. Only fresh variables have lists of the clauses that hold them.
  std::vector<std::vector<watch>> watches_;
  std::vector<std::vector<place>> holding_;
  std::vector<std::uint8_t> true_;
  std::vector<variable_state> variables_;
  std::vector<quanton> trail_;
  std::size_t propagated_ = 0;

  /// Of the step at hand, as step_writer takes them.
  std::vector<clause_id> hints_;
  std::vector<std::size_t> partners_;
  std::vector<variable> met_;
  std::vector<clause_id> reasons_;
  literal_set set_;
};

}  // namespace bj::proofs
