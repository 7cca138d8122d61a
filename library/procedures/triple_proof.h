#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "library/procedures/algorithm_c.h"
#include "library/procedures/exact_form.h"
#include "library/procedures/procedure.h"

namespace bj {

/// Turns the deactivations of Algorithm C into steps that follow by unit propagation from the
/// source formula, and use only its variables.
///
/// A deactivation is one resolution. An added variable y stands for a disjunction, which is written
/// in its place; a clause with ¬y stands for one clause for each literal of that disjunction, with
/// the negation of that literal. A resolution on y is then still one propagation: the clauses from
/// ¬y falsify the disjunction, literal by literal. The clauses that define y become tautologies.
class triple_proof {
 public:
  /// `table` has run on the clauses of `form`, and recorded its reasons.
  triple_proof(const exact_form& form, const algorithm_c& table, watchdog& guard);

  /// Adds the steps that lead to `goal`: one of derived_clauses(), or the empty clause if the table
  /// has no active clause. Throws `stopped`.
  void derive(const short_clause& goal);
  /// Counts a clause of the source among those used.
  void cite(clause_index index) { found_.core.push_back(index); }
  /// Adds a step that follows from the goals and the cited clauses.
  void append(clause_view step);
  refutation_evidence finish();

 private:
  /// A clause of the exact form with a stand-in for each negated added variable.
  struct reading {
    short_clause clause;
    /// By position. Any other literal stands for itself.
    std::array<quanton, short_clause::full> stand_ins{};
    /// Whether its premises are already above it on the stack.
    bool opened = false;
  };

  static std::uint64_t key_of(const reading& node);
  bool spell_out(const reading& node);
  void push_premises(const reading& node);
  void push(const short_clause& side, const reading& parent, quanton pivot, quanton stand_in);

  const exact_form& form_;
  const algorithm_c& table_;
  watchdog& guard_;
  /// By algorithm_c::position_of(), for the clauses of the exact form.
  std::unordered_map<std::size_t, clause_index> origins_;
  std::unordered_set<std::uint64_t> seen_;
  std::vector<reading> stack_;
  std::vector<quanton> literals_;
  refutation_evidence found_;
  bool refuted_ = false;
};

}  // namespace bj
