#pragma once

#include <memory>

#include "library/circuit/merges.h"
#include "library/circuit/netlist.h"

namespace bj::circuits {

/// What is left of a formula, as a circuit, and the way back from that to the formula.
class working_circuit {
 public:
  /// `log` is in the formula's numbering.
  working_circuit(variable num_vars, proof_log& log, watchdog& guard);

  /// Starts from the formula's first `count` clauses. If it has more, any gate may be needed.
  void read(const cnf& formula, clause_index count);
  /// Goes on with `swept`, which has the same models, without the gates that are `merged` or that
  /// nothing needs.
  void adopt(const netlist& swept, std::span<const equality> merged = {});
  /// Replaces the variables of `merged`, and recovers the circuit anew, in a new numbering.
  void substitute(merges& merged);
  /// Leaves only the empty clause, which has this id.
  void refute(clause_id id);

  const netlist& circuit() const { return circuit_; }
  /// For each variable of the circuit, the formula's.
  const substitution& names() const { return names_; }
  /// In the circuit's numbering.
  proof_log& log() { return circuit_log_; }

  /// Adds the clauses of an equality to `facts`, in the formula's numbering.
  void add_fact(const equality& proved, logged_clauses& facts) const;
  std::shared_ptr<const reduction> as_reduction(const std::vector<quanton>& goals) const;
  /// The formula's model, from one of the circuit.
  model completed(const model& values) const;

 private:
  void recover_from(const logged_clauses& clauses);
  logged_clauses named(const netlist& circuit) const;

  variable num_vars_;
  proof_log& formula_log_;
  watchdog& guard_;
  bool is_whole_ = true;
  substitution names_;
  proof_log circuit_log_;
  netlist circuit_;
  /// As in a reduction.
  cnf repairs_;
};

}  // namespace bj::circuits
