#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/reduction.h"
#include "library/formula/watchdog.h"

namespace bj::circuits {

/// A formula read as a circuit: gates, and constraints on their outputs. A gate is just the clauses
/// that define its variable, so any function will do, and whatever follows from a gate follows from
/// the formula. Any values of the inputs extend to a model of all gates.
class netlist {
 public:
  enum class kind : std::uint8_t {
    /// No gate defines it.
    input,
    /// Its clauses allow one value of the output for all values of the inputs.
    full,
    /// All its clauses have the output with one sign, which is true only where they force it.
    one_sided,
  };

  explicit netlist(variable num_vars = 0) : nodes_(num_vars), defining_{cnf(num_vars), {}} {}

  /// Adds a clause to the gate that is being made. Its first literal is of the output.
  void add_clause(clause_view clause, clause_id id) { defining_.add(clause, id); }
  /// Ends that gate, which has at least one clause. Gates that it reads come before it.
  void close_gate(kind made);
  /// Both of those, for a gate of another netlist.
  void copy_gate(const netlist& from, variable output);

  variable num_vars() const { return static_cast<variable>(nodes_.size()); }
  /// Their outputs, each after those that it reads.
  std::span<const variable> gates() const { return order_; }
  kind kind_of(variable var) const { return nodes_[var].made; }
  std::span<const variable> inputs_of(variable var) const {
    return std::span(inputs_).subspan(nodes_[var].first_input, nodes_[var].num_inputs);
  }
  /// Calls `visit(clause, id)` for each clause of a gate.
  template <class visitor>
  void each_clause_of(variable var, const visitor& visit) const {
    const node& gate = nodes_[var];
    for (clause_index at = gate.first_clause; at < gate.first_clause + gate.num_clauses; ++at) {
      visit(defining_.clauses[at], defining_.ids[at]);
    }
  }
  /// The same for all gates, and then the constraints.
  template <class visitor>
  void each_clause(const visitor& visit) const {
    for (const logged_clauses* part : {&defining_, &constraints}) {
      for (clause_index at = 0; at < part->size(); ++at) visit(part->clauses[at], part->ids[at]);
    }
  }
  /// As a gate's first clause has it.
  quanton first_output(variable var) const {
    return defining_.clauses[nodes_[var].first_clause][0];
  }
  /// A gate's output under 64 patterns, if `word_of(literal)` gives those of each input.
  template <class valuation>
  std::uint64_t evaluate(variable var, const valuation& word_of) const {
    const quanton output = first_output(var);
    std::uint64_t unforced = ~std::uint64_t{0};
    each_clause_of(var, [&](clause_view clause, clause_id) {
      if (clause[0] != output) return;
      std::uint64_t holds = 0;
      for (const quanton literal : clause.subspan(1)) holds |= word_of(literal);
      unforced &= holds;
    });
    return output.negative() ? unforced : ~unforced;
  }
  /// Gate by gate, from the inputs up.
  const logged_clauses& gate_clauses() const { return defining_; }
  /// Of gates and constraints.
  std::size_t num_clauses() const { return defining_.size() + constraints.size(); }
  std::size_t num_literals() const {
    return defining_.clauses.num_literals() + constraints.clauses.num_literals();
  }

  logged_clauses constraints;

 private:
  struct node {
    clause_index first_clause = 0;
    clause_index num_clauses = 0;
    std::uint32_t first_input = 0;
    std::uint32_t num_inputs = 0;
    kind made = kind::input;
  };

  std::vector<node> nodes_;
  std::vector<variable> order_;
  std::vector<variable> inputs_;
  logged_clauses defining_;
  clause_index closed_clauses_ = 0;
};

/// Marks in `cone`, which has the roots, all variables that those depend on.
void mark_cone(const netlist& circuit, std::vector<bool>& cone, watchdog& guard);

}  // namespace bj::circuits
