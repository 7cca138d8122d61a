#pragma once

#include <optional>

#include "library/formula/watchdog.h"
#include "library/linear/proving/fragment.h"
#include "library/linear/row.h"

namespace bj::linear {

/// Proves an encoded row by counting its literals over a tree that follows the encoding. Nothing if
/// the row is false, or a search for the rest of the proof takes over `budget`.
std::optional<fragment> prove_by_counters(const row& claimed, ticks budget, watchdog& guard);

}  // namespace bj::linear
