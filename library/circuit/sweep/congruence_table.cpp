#include "library/circuit/sweep/congruence_table.h"

#include <algorithm>
#include <bit>

#include "library/formula/random.h"

namespace bj::circuits {
namespace {

/// 64 values that depend only on the literal.
std::uint64_t scrambled(quanton literal) {
  return mix(literal.var()) ^ (literal.negative() ? ~std::uint64_t{0} : 0);
}

}  // namespace

congruence_table::congruence_table(std::size_t most_gates)
    : entries_(std::bit_ceil(2 * most_gates + 1)) {}

std::optional<quanton> congruence_table::find_or_enter(const netlist& circuit, variable var) {
  const std::span<const variable> inputs = circuit.inputs_of(var);
  const std::uint64_t function = circuit.evaluate(var, scrambled);
  // With more inputs, 64 values could miss the row that differs.
  if (inputs.size() <= 3 && (function == 0 || ~function == 0))
    return quanton::truth() ^ (function == 0);
  if (inputs.size() == 1) return quanton(inputs[0], function != scrambled({inputs[0], false}));

  const bool negated = (function & 1) != 0;
  std::uint64_t hash = mix(negated ? ~function : function);
  for (const variable input : inputs) hash += mix(~std::uint64_t{input});
  const auto tag = static_cast<std::uint32_t>(hash >> 32) | 1;
  for (;; ++hash) {
    entry& held = entries_[hash & (entries_.size() - 1)];
    if (held.tag == tag) return held.output ^ negated;
    if (held.tag != 0) continue;
    held = {tag, quanton(var, negated)};
    return std::nullopt;
  }
}

bool has_congruent_gates(const netlist& circuit, watchdog& guard) {
  congruence_table table(circuit.gates().size());
  return std::ranges::any_of(circuit.gates(), [&](variable var) {
    guard.poll(20 + 4 * circuit.inputs_of(var).size());
    return circuit.kind_of(var) == netlist::kind::full && table.find_or_enter(circuit, var);
  });
}

}  // namespace bj::circuits
