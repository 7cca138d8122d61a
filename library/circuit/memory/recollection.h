#pragma once

#include <optional>
#include <set>
#include <vector>

#include "library/circuit/memory/carrying.h"
#include "library/circuit/memory/cone_matcher.h"
#include "library/circuit/memory/stored_circuit.h"
#include "library/circuit/simulation/wire_classes.h"
#include "library/circuit/sweep/sweep_memory.h"
#include "library/circuit/workshop.h"

namespace bj::circuits {

/// How the circuit engine may use the skeleton.
struct memory_access {
  skeleton* store = nullptr;
  bool may_find = false;
  bool may_write = false;
  /// Every result is to be stored and looked for, however cheap.
  bool keeps_all = false;
};

/// Looks for stored circuits in one that has not been swept yet, and logs what they say of it.
class recollection {
 public:
  /// All arguments must outlive it, and the log must have no streams. Each fact goes to `known`,
  /// at the place of the wire that it replaces.
  recollection(const netlist& circuit, const formula_link& link, const wire_classes& classes,
               const memory_access& access, std::vector<std::optional<known_fact>>& known,
               const workshop& shop);

  /// Tries a lemma, unless it has before.
  void try_lemma(const digest& name);
  /// Tries those that have a hard fact like this claim.
  void try_lemmas_for(const equality& claim);

 private:
  bool has_budget() const { return shop_.guard.spent() < deadline_; }
  void open_budget() { deadline_ = shop_.guard.spent() + budget_; }
  void close_budget() { budget_ = deadline_ - std::min(deadline_, shop_.guard.spent()); }
  const wire_shapes& shapes();
  void use_lemma(const digest& name);
  bool place_roots(const stored_circuit& stored, const stored_circuit::fact& hard,
                   std::size_t reach, cone_matcher& matcher);
  bool use_by_roots(const stored_circuit& stored, cone_matcher& matcher);
  bool use_by_alignment(const stored_circuit& stored, cone_matcher& matcher);
  bool take(const std::vector<carried_fact>& carried);
  bool is_usable(const equality& claim) const;

  const netlist& circuit_;
  formula_link link_;
  const wire_classes& classes_;
  memory_access access_;
  std::vector<std::optional<known_fact>>& known_;
  workshop shop_;
  std::optional<wire_shapes> shapes_;
  /// Keys and names.
  std::set<digest> tried_;
  /// For work that leads to no fact. Facts add to it.
  ticks budget_;
  ticks deadline_ = 0;
  /// By wire: the root of a fact that is known lies on it.
  std::vector<bool> covered_;
  /// Of the lemma at hand.
  std::set<const stored_circuit::fact*> taken_;
};

}  // namespace bj::circuits
