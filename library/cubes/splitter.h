#pragma once

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj::cubes {

struct split_choice {
  /// Of the variable's two literals, the one that simplifies more.
  quanton literal;
  /// Looking ahead alone refuted the formula, so there is little point in splitting it.
  bool refuted = false;
};

/// Looks ahead, for about `budget` ticks, for the variable whose values both simplify the formula
/// most. `formula` has clauses, and none is shorter than two literals or holds a variable twice.
split_choice choose_split(const cnf& formula, ticks budget, watchdog& guard);

}  // namespace bj::cubes
