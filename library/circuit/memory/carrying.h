#pragma once

#include <vector>

#include "library/circuit/memory/stored_circuit.h"
#include "library/circuit/workshop.h"

namespace bj::circuits {

/// From a circuit to the formula that it was recovered from.
struct formula_link {
  const substitution& names;
  proof_log& log;
  /// No step in the log has this variable, or a higher one.
  variable& next_new_variable;
};

/// A stored fact, with its ids, between wires of the circuit at hand or constants. `var` is the
/// higher of the two.
struct carried_fact {
  equality claim;
  const stored_circuit::fact* source = nullptr;
};

/// Has the kernel check `map`, from a stored circuit into `circuit`, and logs the facts between the
/// wires that it places.
///
/// Those of `wanted` get more, if their inputs have places: logic that has been written in another
/// way still computes the same. So their gates that have no place join the circuit under new
/// variables, and a sweep with `allowance` merges those with the circuit's own.
std::vector<carried_fact> carry_facts(const stored_circuit& stored, const substitution& map,
                                      std::span<const stored_circuit::fact* const> wanted,
                                      ticks allowance, const netlist& circuit,
                                      const formula_link& link, const workshop& shop);

}  // namespace bj::circuits
