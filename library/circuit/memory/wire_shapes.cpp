#include "library/circuit/memory/wire_shapes.h"

#include "library/formula/random.h"

namespace bj::circuits {

wire_shapes::wire_shapes(const netlist& circuit, watchdog& guard) : shapes_(circuit.num_vars()) {
  std::vector<std::uint64_t> hashes(2 * std::size_t{circuit.num_vars()}, 1);
  const std::span<const variable> gates = circuit.gates();
  std::uint32_t depth = 0;
  for (std::size_t reach = depths.size(); reach-- > 0;) {
    for (; depth < depths[reach]; ++depth) {
      // From the top down, so that each gate still sees its inputs as they were.
      for (std::size_t at = gates.size(); at-- > 0;) {
        std::array<std::uint64_t, 2> sums{};
        circuit.each_clause_of(gates[at], [&](clause_view clause, clause_id) {
          guard.poll(1);
          std::uint64_t inputs = 0;
          for (const quanton literal : clause.subspan(1)) inputs += hashes[literal.code()];
          sums[clause[0].negative()] += mix(inputs);
        });
        for (const bool negative : {false, true}) {
          hashes[quanton(gates[at], negative).code()] = mix(sums[negative]);
        }
      }
    }
    for (std::size_t var = 0; var < shapes_.size(); ++var) {
      shapes_[var][reach] = hashes[2 * var] + hashes[2 * var + 1];
    }
  }
}

}  // namespace bj::circuits
