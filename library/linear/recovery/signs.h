#pragma once

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj::linear {

/// What a sample of the clauses suggests. It only says which work is to come early.
struct signs {
  /// Gates that add two literals up, in one direction only, as counters and networks do.
  bool counters = false;
  /// Much of the formula is parities: written out, or as AND gates.
  bool parities = false;
  bool parity_gates = false;
  /// One variable is in much of the formula.
  bool selector = false;
};

signs signs_in(const cnf& formula, watchdog& guard);

}  // namespace bj::linear
