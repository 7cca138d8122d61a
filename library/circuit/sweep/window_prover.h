#pragma once

#include <optional>
#include <vector>

#include "library/brain/cause_tracer.h"
#include "library/brain/search/activity_heap.h"
#include "library/brain/search/conflict_analyzer.h"
#include "library/circuit/merges.h"
#include "library/circuit/netlist.h"
#include "library/circuit/workshop.h"

namespace bj::circuits {

/// Proves that two wires are equal, from the gates near them. One brain serves all queries and
/// keeps what it learns. It gets a gate when a window first has it, and sees only the window's
/// variables.
///
/// It chooses only inputs of gates whose output has a value that they do not yet force. So a search
/// stays near the two wires, and ends with a counterexample long before all variables have values
/// (Zhang, Jiang and Mishchenko, 2021).
class window_prover {
 public:
  /// `circuit` may gain gates meanwhile. All arguments must outlive it.
  window_prover(const netlist& circuit, const workshop& shop);

  /// Starts an empty window.
  void open();
  /// Puts a wire in the window, without its gate.
  void admit(variable var);
  /// Sets the claim, and admits its wires.
  void aim(variable var, quanton equal);
  enum class shape : std::uint8_t {
    nearest_first,
    /// It reaches the wires that both sides share sooner where one side is much the longer.
    highest_first,
  };
  /// Adds gates until there are so many, or the window is the whole cone.
  void widen(std::size_t num_gates, shape order = shape::nearest_first);
  /// After widen(): the nearest gate that it has left out.
  std::optional<variable> next_gate() const;
  bool is_whole_cone() const { return next_member_ == members_.size(); }
  std::span<const variable> members() const { return members_; }
  /// Whether the window has a member's gate.
  bool is_inner(variable var) const { return flags_[var].inner; }

  /// Gives it a clause over members that is no gate's. All proofs may rest on it from now on.
  void constrain(clause_view clause, clause_id id);
  void propagate() { brain_.settle(); }
  /// The constant that a wire has been found to be, between searches.
  std::optional<quanton> fixed_value(variable var) const;
  /// The empty clause, once constraints have led to it. No search then has an answer.
  std::optional<clause_id> refutation() const {
    return brain_.refuted() ? std::optional(brain_.empty_clause()) : std::nullopt;
  }

  /// Unsatisfiable if the claim is proved, and satisfiable if it fails in the window. Unknown past
  /// either budget.
  verdict search(std::uint64_t conflicts, ticks work);

  /// The claim, with the ids of what is proved of it.
  const equality& claim() const { return claim_; }
  /// After a satisfiable answer: values of the window's leaves that make the claim false.
  clause_view counterexample() const { return example_; }
  /// It is not expected in later windows.
  void retire(variable var) { flags_[var].retired = true; }
  /// Removes its clauses from the log. It must not be used again.
  void close() { brain_.forget_clauses(); }

 private:
  struct wire_flags {
    bool loaded : 1 = false;
    bool retired : 1 = false;
    /// It has been a member, or inner, since the last reduction.
    bool was_member : 1 = false;
    bool was_inner : 1 = false;
    /// In the window, and with its gate too.
    bool member : 1 = false;
    bool inner : 1 = false;
    /// It may be chosen in this search.
    bool relevant : 1 = false;
    bool negative_phase : 1 = true;
  };

  void load(clause_view clause, clause_id id);
  void make_relevant(variable var);
  void reduce();
  verdict refute(clause_view clause, clause_id& id);
  clause_id conclude(clause_view clause, quanton failed);
  void learn_from(neuron_ref conflict);
  void backtrack(std::uint32_t level);
  void justify(quanton assigned);
  std::optional<quanton> next_choice();
  void end_search();

  const netlist& circuit_;
  circuit_counters& counters_;
  brain brain_;
  conflict_analyzer analyzer_;
  cause_tracer tracer_;
  activity_heap heap_;
  std::vector<wire_flags> flags_;

  equality claim_;
  /// By the sign of the claim's variable.
  std::array<bool, 2> proved_{};
  /// Those before `next_member_` are inner, unless they are inputs.
  std::vector<variable> members_;
  std::size_t next_member_ = 0;
  std::size_t num_inner_ = 0;
  std::vector<variable> relevant_;
  /// The assignments before this place on the trail have been looked at by justify().
  std::size_t justified_ = 0;
  std::vector<quanton> example_;
  /// Of the search at hand.
  std::uint64_t conflicts_left_ = 0;
  ticks deadline_ = 0;
  ticks next_reduction_ = 0;
  std::uint64_t reductions_ = 0;
  bool constrained_ = false;
};

}  // namespace bj::circuits
