#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "library/kernel/replay.h"
#include "library/proof/step_record.h"

namespace bj {

/// Hears of each step once it has been checked. Its id, and those of its hints that are not given,
/// are slots: a step is needed no more once another takes its slot.
using step_listener = std::function<void(const step_record::step&)>;

/// Has the kernel replay the part of a record that some of its clauses rest on. It goes backwards
/// for the steps that are needed, and forwards to check them. Besides four bytes for each step it
/// holds only the clauses that are still needed. A step that does not follow fails a BJ_REQUIRE.
class record_replay {
 public:
  /// All references must outlive it.
  record_replay(const step_record& record, id_view targets, const cnf& formula, watchdog& guard);

  /// The formula is not the record's own: its clauses have these ids there, and `inward` takes the
  /// record's variables to its own.
  void start_from(id_view ids, substitution inward);

  // Each is false if the record cannot be read back.
  /// Also if a target rests on a given clause that is not in the formula.
  bool trace();
  /// After trace(). It also writes the steps to `kept`, if that is there, and resets it on meeting
  /// one that no derivation can hold.
  bool check(std::optional<derivation>& kept, const step_listener& listen = {});

  /// After trace(): those of the steps that are needed.
  std::size_t num_literals() const { return literals_; }
  /// After check(): a target, as a hint for the checker.
  clause_id hint_for(clause_id id) const;
  replay& checker() { return checker_; }

 private:
  struct slot_state {
    clause_id last_user = no_id;
    /// Among the steps that are kept.
    clause_index position = 0;
  };

  bool is_needed(const step_record::step& step) const {
    return step.id < notes_.size() && !is_given(notes_[step.id]);
  }
  void trace(const step_record::step& step);
  void check(step_record::step step, std::optional<derivation>& kept, const step_listener& listen);
  void translate(step_record::step& step);
  std::uint32_t take_slot();
  void keep(const step_record::step& step, derivation& kept, slot_state& slot);

  const step_record& record_;
  watchdog& guard_;
  replay checker_;
  /// By id: no_id if the step is not needed, and a given id if it is a clause of the formula.
  /// Otherwise its last user, and once it is checked its slot.
  std::vector<std::uint32_t> notes_;
  /// Both are empty unless start_from() was called.
  std::vector<clause_id> givens_;
  substitution inward_;
  std::size_t literals_ = 0;
  bool lacks_clause_ = false;
  std::vector<slot_state> slots_;
  std::vector<std::uint32_t> free_slots_;
  clause_id last_entailing_ = no_id;
  /// Of the step at hand: itself in the checker's terms, and the slots that nothing later needs.
  std::vector<quanton> clause_;
  std::vector<clause_id> hints_;
  proposal use_;
  std::vector<std::uint32_t> ended_;
};

}  // namespace bj
