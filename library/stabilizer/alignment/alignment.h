#pragma once

#include "library/formula/substitution.h"
#include "library/formula/watchdog.h"

namespace bj {

/// A guess at which variable of an old formula is which of its revision.
struct alignment {
  /// A constant for a variable that has found no place.
  substitution map;
  /// About the share of the old clauses that the revision has under it.
  double kept = 0;
};

/// It works for about `budget` at most, and relies on no numbering or order, though it is quicker
/// where those have stayed.
alignment align(const cnf& old, const cnf& now, ticks budget, watchdog& guard);

/// The same, but it gives up at once unless most clauses have stayed in their order.
alignment align_in_order(const cnf& old, const cnf& now, ticks budget, watchdog& guard);
/// The same for bare circuits, which would have no outline.
alignment align_gates(const cnf& old, const cnf& now, ticks budget, watchdog& guard);

}  // namespace bj
