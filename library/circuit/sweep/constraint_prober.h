#pragma once

#include <optional>
#include <vector>

#include "library/circuit/merges.h"
#include "library/circuit/netlist.h"
#include "library/circuit/workshop.h"

namespace bj::circuits {

struct consequences {
  /// No variable has two, and each comes after that of the wire that it is equal to.
  std::vector<equality> proved;
  /// The empty clause's id, if the constraints have no model.
  std::optional<clause_id> refutation;
};

/// What the constraints say about the wires just below them. Sweeping finds only what holds for all
/// inputs. This finds what holds in all models, and so works downwards: an asserted AND fixes its
/// inputs, an asserted comparison ties its two sides, as yosys does for each cell, and equal sums
/// with one equal term have the other equal too.
///
/// It simulates a small window under each short constraint, keeps the patterns that meet the
/// constraints there, and proves what those suggest. Each result is a constraint in turn.
consequences probe_constraints(const netlist& circuit, const workshop& shop);

}  // namespace bj::circuits
