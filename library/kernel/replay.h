#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "library/formula/clause_id.h"
#include "library/kernel/use_check.h"

namespace bj {

/// Checks a refutation step by step, with no help from the search that found it, and notes which
/// clauses of the formula it reads. Those are then an unsatisfiable core.
///
/// A step is held in a slot until another takes that slot. Hints name slots, or given clauses. A
/// step that does not follow, or names what is not there, fails a BJ_REQUIRE.
class replay {
 public:
  /// `formula` must outlive it.
  replay(const cnf& formula, watchdog& guard);

  /// With `clause` false, each hint in turn must have one literal left, which becomes true, until
  /// one has none. `slot` is one that was used before, or the next.
  void derive(std::uint32_t slot, clause_view clause, id_view hints);
  /// The same for a clause whose negation `use` refutes in the formula.
  void derive_by_use(std::uint32_t slot, clause_view clause, const proposal& use);
  /// Checks a use of an entailment whose host is the hinted clauses. It holds no clause itself.
  /// A variable may map to a new one, higher than all so far. The check leaves it out, so it can be
  /// given a value that meets the premises, and later steps may speak of that.
  void entail(const proposal& use, id_view hints);
  /// For the image, without constants, of a premise or a conclusion in the last of those. They must
  /// be taken in the lemma's order.
  void derive_entailed(std::uint32_t slot, clause_view clause);

  /// Before the first step: the formula's clauses from this one on are no premises of conclusions.
  void assume_from(clause_index first) { first_assumed_ = first; }
  /// Makes a hinted clause the next conclusion, for lemma_maker::by_conclusions(). If it rests on
  /// an assumed clause, all those must follow by propagation from the premises and its negation.
  void conclude(clause_id hint);

  /// Once the empty clause is derived: the positions of the core, ascending.
  std::vector<clause_index> core() const;

 private:
  friend class lemma_maker;

  struct use_step {
    std::vector<quanton> choices;
    proposal use;
  };

  clause_view read(clause_id hint);
  void hold(std::uint32_t slot, clause_view clause);

  const cnf& formula_;
  watchdog& guard_;
  /// Of the formula, and the new ones.
  variable num_vars_;
  std::vector<std::vector<quanton>> slots_;
  std::vector<bool> in_core_;
  /// By literal, the last step in which it was false.
  std::vector<std::uint64_t> false_in_;
  std::uint64_t step_ = 0;
  bool refuted_ = false;
  std::optional<use_check> use_check_;
  std::vector<use_step> uses_;
  /// The lemmas that entail() has used, and what is left to take of the last.
  std::vector<lemma_ref> entailing_;
  cnf entailed_;
  clause_index next_entailed_ = 0;
  cnf conclusions_;

  clause_index first_assumed_;
  /// Whether they rest on an assumed clause: by slot, the step at hand, and the last entail().
  std::vector<std::uint8_t> assuming_;
  bool assumes_ = false;
  bool entailed_assuming_ = false;
  std::optional<cnf> premises_;
  std::optional<use_check> premise_check_;
};

}  // namespace bj
