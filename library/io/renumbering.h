#pragma once

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Drops the variables that do not occur, and keeps the order of the rest. Variable n of `formula`
/// gets the name n + 1. Time and memory follow the number of literals, not the largest variable.
instance without_gaps(cnf formula, watchdog& guard);

}  // namespace bj
