#pragma once

#include "library/circuit/merges.h"
#include "library/circuit/netlist.h"

namespace bj::circuits {

/// An equality that need not be proved, and what proving it once took.
struct known_fact {
  equality claim;
  ticks work = 0;
};

/// What a sweeper asks of earlier runs, and tells later ones.
class sweep_memory {
 public:
  sweep_memory() = default;
  sweep_memory(const sweep_memory&) = delete;
  sweep_memory& operator=(const sweep_memory&) = delete;
  virtual ~sweep_memory() = default;

  /// For a claim that has turned out to be hard.
  virtual void try_lemmas_for(const equality& claim) = 0;
  /// A fact that replaces `var` by a constant, or by a lower wire that `circuit` still has.
  virtual const known_fact* known(variable var, const netlist& circuit) const = 0;
  /// Hears of each merge, and of the work that went into it now or earlier.
  virtual void note(const equality& proved, ticks work, bool is_new) = 0;
};

}  // namespace bj::circuits
