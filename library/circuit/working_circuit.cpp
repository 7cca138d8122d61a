#include "library/circuit/working_circuit.h"

#include "library/circuit/recovery/recovery.h"

namespace bj::circuits {

working_circuit::working_circuit(variable num_vars, proof_log& log, watchdog& guard)
    : num_vars_(num_vars), formula_log_(log), guard_(guard), circuit_log_(log, names_) {}

void working_circuit::read(const cnf& formula, clause_index count) {
  is_whole_ = count == formula.size();
  logged_clauses tidy;
  tidy.clauses.reserve(count, formula.num_literals());
  tidy.ids.reserve(count);
  merges none(num_vars_, formula_log_, guard_);
  for (clause_index at = 0; at < count; ++at) none.rewrite(formula[at], given_id(at), tidy);
  recover_from(tidy);
}

void working_circuit::recover_from(const logged_clauses& clauses) {
  circuit_ = netlist();
  recovered_circuit found = recover(clauses, guard_);
  names_ = std::move(found.names);
  adopt(found.circuit);
}

void working_circuit::adopt(const netlist& swept, std::span<const equality> merged) {
  const logged_clauses& constraints = swept.constraints;
  for (clause_index at = 0; at < constraints.size(); ++at) {
    if (constraints.clauses[at].empty()) return refute(constraints.ids[at]);
  }
  std::vector<bool> live(swept.num_vars(), !is_whole_);
  for (const equality& each : merged) live[each.var] = false;
  for (const quanton literal : constraints.clauses.literals()) live[literal.var()] = true;
  mark_cone(swept, live, guard_);

  circuit_ = netlist(swept.num_vars());
  circuit_.constraints = constraints;
  const std::span<const variable> gates = swept.gates();
  for (const variable var : gates) {
    guard_.poll(16);
    if (live[var]) circuit_.copy_gate(swept, var);
  }
  for (std::size_t at = gates.size(); at-- > 0;) {
    if (live[gates[at]]) continue;
    swept.each_clause_of(gates[at], [&](clause_view clause, clause_id) {
      guard_.poll(1);
      add_renamed(repairs_, clause, names_);
    });
  }
}

void working_circuit::substitute(merges& merged) {
  for (const equality& each : merged.all()) {
    each.each_clause([&](clause_view clause, clause_id) { add_renamed(repairs_, clause, names_); });
  }
  netlist rewritten;
  circuit_.each_clause(
      [&](clause_view clause, clause_id id) { merged.rewrite(clause, id, rewritten.constraints); });
  recover_from(named(rewritten));
}

void working_circuit::refute(clause_id id) {
  circuit_ = netlist();
  circuit_.constraints.add({}, id);
  repairs_ = {};
}

void working_circuit::add_fact(const equality& proved, logged_clauses& facts) const {
  proved.each_clause([&](clause_view clause, clause_id id) {
    add_renamed(facts.clauses, clause, names_);
    facts.ids.push_back(id);
  });
}

logged_clauses working_circuit::named(const netlist& circuit) const {
  logged_clauses all;
  all.clauses.reserve(circuit.num_clauses(), circuit.num_literals());
  all.ids.reserve(circuit.num_clauses());
  circuit.each_clause([&](clause_view clause, clause_id id) {
    guard_.poll(2);
    add_renamed(all.clauses, clause, names_);
    all.ids.push_back(id);
  });
  return all;
}

std::shared_ptr<const reduction> working_circuit::as_reduction(
    const std::vector<quanton>& goals) const {
  return std::make_shared<reduction>(reduction{named(circuit_), repairs_, compose(goals, names_)});
}

model working_circuit::completed(const model& values) const {
  model whole(num_vars_);
  lift(values, names_, whole);
  repair(whole, repairs_);
  return whole;
}

}  // namespace bj::circuits
