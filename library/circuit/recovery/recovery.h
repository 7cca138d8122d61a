#pragma once

#include "library/circuit/netlist.h"
#include "library/formula/substitution.h"

namespace bj::circuits {

struct recovered_circuit {
  /// Its variables are numbered from the inputs up, level by level.
  netlist circuit;
  /// For each of them, the formula's.
  substitution names;
};

/// Reads clauses as a circuit. Each becomes part of one gate, or else a constraint, so the circuit
/// says just what they do however little is recovered.
recovered_circuit recover(const logged_clauses& formula, watchdog& guard);

}  // namespace bj::circuits
