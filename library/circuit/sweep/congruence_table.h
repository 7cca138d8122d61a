#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/circuit/netlist.h"

namespace bj::circuits {

/// Finds gates that compute the same function of the same inputs, whatever their clauses. Since a
/// sweep rewrites each gate before it comes here, that is congruence closure (Biere, Fazekas,
/// Fleury and Froleyks, 2024). It holds a hash for each gate, so what it finds is only a candidate.
class congruence_table {
 public:
  explicit congruence_table(std::size_t most_gates);

  /// What the output of a full gate should equal: a constant, its one input, or an earlier gate.
  std::optional<quanton> find_or_enter(const netlist& circuit, variable var);

 private:
  struct entry {
    /// Never 0 in use.
    std::uint32_t tag = 0;
    quanton output;
  };

  std::vector<entry> entries_;
};

/// Whether the table would find a twin for any gate.
bool has_congruent_gates(const netlist& circuit, watchdog& guard);

}  // namespace bj::circuits
