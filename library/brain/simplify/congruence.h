#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/simplify/case_splitter.h"
#include "library/brain/simplify/gate_finder.h"
#include "library/brain/simplify/gate_form.h"

namespace bj {

/// One round of congruence closure over gates. Two gates that compute the same function of the same
/// inputs have equal outputs, which may make the gates that read those the same in turn. It merges
/// the like halves of a miter with no search, where CDCL alone takes exponential time (Biere,
/// Fazekas, Fleury and Froleyks, 2024). It adds binary clauses, for substitution to act on.
class congruence {
 public:
  /// The variables at which the next round goes on, since one may not get through a large circuit.
  struct cursor {
    variable gates = 0;
    /// Cuts are dear, so they pass over the circuit only once.
    variable cuts = 0;
    bool cuts_done = false;
  };

  explicit congruence(brain& state);

  /// At the root, when settled. Finds no more gates once the meter reaches `limit`.
  void run(ticks limit, bool with_cuts, cursor& next);

 private:
  using gate_index = std::uint32_t;
  struct stored_gate {
    gate::kind function;
    bool queued;
    std::uint16_t table;
    quanton output;
    /// Where its inputs and its clauses end. They begin where the previous gate's end.
    std::uint32_t inputs_end;
    std::uint32_t clauses_end;
  };
  /// A variable's place in the union-find forest.
  struct link {
    /// Equal to the variable. A constant at a root.
    quanton parent = quanton::falsity();
    /// By the sign that the variable has in it, each of the two clauses that say so.
    std::array<clause_id, 2> ids{};
  };
  struct slot {
    std::uint32_t hash = 0;
    /// 0 in an empty slot, since gate 0 is only there for its ends.
    gate_index index = 0;
  };

  void find_gates(ticks limit, bool with_cuts, cursor& next);
  /// Tells whether it is worth keeping.
  bool store(const gate& found);
  clause_view inputs_of(gate_index index) const;
  /// The root of its tree, or a constant if that is fixed.
  quanton resolved(quanton literal) const;
  /// Returns the literal that the form's function is equal to.
  quanton normalize(gate_index index, gate_form& form);
  void examine(gate_index index);
  gate_index find_or_enter(gate_index index);
  void add_premises(gate_index index);
  void merge(quanton one, quanton other);
  void wake(variable var);

  brain& brain_;
  case_splitter prover_;
  std::vector<stored_gate> gates_;
  std::vector<quanton> inputs_;
  std::vector<neuron_ref> clauses_;
  std::vector<link> links_;
  /// Under the positive literal of each root, the gates that read a variable of its tree.
  literal_lists<gate_index> readers_;
  std::vector<gate_index> queue_;
  /// Open addressing. An entry whose gate has changed stays until a later one takes its slot.
  std::vector<slot> table_;
  gate_form form_;
  gate_form rival_;
  std::vector<quanton> scratch_;
};

}  // namespace bj
