#pragma once

#include <optional>
#include <vector>

#include "library/circuit/memory/wire_shapes.h"
#include "library/circuit/merges.h"
#include "library/kernel/entailment.h"
#include "skeleton/skeleton.h"

namespace bj::circuits {

/// A lemma that says which wires of a circuit are equal or constant. Its premises are the gates, as
/// they were before any merge, from the inputs up. So each conclusion needs only its own cone,
/// whatever was used to prove it.
struct stored_circuit {
  struct fact {
    equality claim;
    /// Of its first clause, among the conclusions.
    clause_index position = 0;
    ticks work = 0;
  };

  entailment proved;
  netlist gates;
  wire_shapes shapes;
  /// The hardest first.
  std::vector<fact> facts;

  /// Those that it is listed under, and matched from.
  std::span<const fact> hard_facts() const;
};

/// The key under which a hard claim leads to lemmas with one of its shape. `reach` is as for
/// wire_shapes.
digest key_of_claim(const wire_shapes& shapes, const equality& claim, std::size_t reach);
inline constexpr std::size_t listed_reaches = 2;

/// Lets read_circuit() find a lemma that is stored. `efforts` has the work for each conclusion.
void file_circuit(skeleton& store, const lemma_ref& made, const std::vector<ticks>& efforts);
/// Nothing if it is gone, is no such lemma, or has more literals.
std::optional<stored_circuit> read_circuit(skeleton& store, const digest& name,
                                           std::size_t most_literals, watchdog& guard);

}  // namespace bj::circuits
