#pragma once

#include <vector>

#include "library/formula/canon_cnf.h"

// What counting takes from the stabilizer is checked here, so that a fault there can only cost
// time.

namespace bj {

/// Whether `map` takes `num_vars` variables one to one onto literals of the same variables.
bool is_renaming(const substitution& map, variable num_vars);

/// By literal code, whether `proposals` lead there from `start`. Those that are not symmetries of
/// `formula` are ignored. `form` is the formula under a renaming.
std::vector<bool> checked_orbit(quanton start, const std::vector<substitution>& proposals,
                                const cnf& formula, const canon_cnf& form, watchdog& guard);

}  // namespace bj
