#pragma once

#include <array>
#include <cstdint>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

// Hashes that similar formulas mostly share, under any renaming. They are part of the skeleton's
// format: other values would only make it miss.

namespace bj {

/// MinHash (Broder, 1997) of what the variables look like: with their neighbours in three quarters
/// of the bands, and by themselves in the rest. Two formulas share a band with about the square of
/// the share of variables that look the same in both.
using sketch = std::array<std::uint64_t, 16>;
sketch sketch_of(const cnf& formula, watchdog& guard);

/// A first test, which reads no literal. The first hash of a formula is among those of any other
/// whose numbers of binary, ternary and longer clauses are within about a tenth of its own.
std::array<std::uint64_t, 8> size_classes(const cnf& formula, watchdog& guard);

}  // namespace bj
