#include "library/circuit/netlist.h"

#include <algorithm>

namespace bj::circuits {

void netlist::close_gate(kind made) {
  const variable output = defining_.clauses[closed_clauses_][0].var();
  const auto first_input = static_cast<std::uint32_t>(inputs_.size());
  for (clause_index at = closed_clauses_; at < defining_.size(); ++at) {
    for (const quanton literal : defining_.clauses[at].subspan(1)) {
      // Most repeats are near each other, and leaving them out here spares the sort.
      constexpr std::size_t near = 6;
      const std::size_t recent = std::min(near, inputs_.size() - first_input);
      const std::span<const variable> last = std::span(inputs_).last(recent);
      if (std::ranges::find(last, literal.var()) == last.end()) inputs_.push_back(literal.var());
    }
  }
  std::sort(inputs_.begin() + first_input, inputs_.end());
  inputs_.erase(std::unique(inputs_.begin() + first_input, inputs_.end()), inputs_.end());
  nodes_[output] = {closed_clauses_, defining_.size() - closed_clauses_, first_input,
                    static_cast<std::uint32_t>(inputs_.size()) - first_input, made};
  closed_clauses_ = defining_.size();
  order_.push_back(output);
}

void netlist::copy_gate(const netlist& from, variable output) {
  from.each_clause_of(output, [&](clause_view clause, clause_id id) { add_clause(clause, id); });
  close_gate(from.kind_of(output));
}

void mark_cone(const netlist& circuit, std::vector<bool>& cone, watchdog& guard) {
  const std::span<const variable> gates = circuit.gates();
  for (std::size_t at = gates.size(); at-- > 0;) {
    guard.poll(1);
    if (!cone[gates[at]]) continue;
    for (const variable input : circuit.inputs_of(gates[at])) cone[input] = true;
  }
}

}  // namespace bj::circuits
