#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "library/circuit/netlist.h"
#include "library/formula/substitution.h"

namespace bj::circuits {

/// Goes through the cone of some wires from the top down. It gives each literal a hash of all paths
/// to it from those wires, which depends on nothing below it and on nothing outside the cone.
class descent {
 public:
  /// Both must outlive it.
  descent(const netlist& circuit, watchdog& guard);

  /// Constants among `roots` are passed over.
  void start(clause_view roots);
  /// The highest wire that it has reached and not yet given. Its hashes are final.
  std::optional<variable> next();
  /// Goes on through that wire's gate.
  void enter(variable var);

  std::uint64_t hash_of(quanton literal) const { return hashes_[literal.code()]; }
  std::uint64_t key_of(variable var) const;

 private:
  void reach(quanton literal, std::uint64_t path);

  const netlist& circuit_;
  watchdog& guard_;
  std::vector<std::uint64_t> hashes_;
  std::vector<bool> is_reached_;
  std::vector<variable> reached_;
  /// A heap.
  std::vector<variable> frontier_;
};

/// Finds parts of a stored circuit, the pattern, in another. Matching a cone from its roots down
/// places the pattern's inputs, on any wires. Each gate over placed wires is then looked up by its
/// clauses. What it gives is only a proposal.
class cone_matcher {
 public:
  /// All arguments must outlive it.
  cone_matcher(const netlist& pattern, const netlist& host, watchdog& guard);

  /// Forgets all places.
  void start_over();
  /// Chooses the cone of the pattern that the next calls of place() are for.
  void aim(clause_view roots);
  /// Tries it on the cone of these wires of the host, and keeps the places if its roots get one.
  bool place(clause_view roots);
  /// In place of those two: it takes the places of all inputs from a map.
  void place_inputs(const substitution& guess);

  /// A constant for a wire that has no place.
  const substitution& map() const { return map_; }
  bool is_placed(quanton wire) const { return wire.constant() || !map_[wire.var()].constant(); }

 private:
  struct look_alikes {
    /// Descending.
    std::vector<variable> wires;
    /// Those that have been met in the host, in the descent with this number.
    std::size_t met = 0;
    std::uint64_t descent_number = 0;
  };

  bool propose(clause_view roots);
  void place_gate(variable var);

  const netlist& pattern_;
  watchdog& guard_;
  descent in_pattern_;
  descent in_host_;
  /// By literal of the host, the hash of its gate's clauses, and the way back.
  std::vector<std::uint64_t> gate_keys_;
  std::unordered_map<std::uint64_t, quanton> by_gate_key_;

  substitution map_;
  std::vector<quanton> roots_;
  /// Descending.
  std::vector<variable> cone_;
  std::unordered_map<std::uint64_t, look_alikes> by_paths_;
  std::uint64_t descents_ = 0;
  /// By wire of the pattern, where the last descent met it.
  substitution proposed_;
};

}  // namespace bj::circuits
