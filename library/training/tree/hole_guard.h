#pragma once

#include <optional>

#include "library/stabilizer/sort_glb.h"
#include "library/training/lookahead.h"

namespace bj {

/// A literal that closes a hole, such as "this bin is not used": it takes one seat from each of
/// some pigeons, and those seats exclude each other. Every hole must have one, and all look alike.
///
/// With p pigeons and h holes, h - p + 1 such choices leave a crowd, where seating the pigeons
/// takes p. Refuting one opens all holes at once. Nothing, unless this is the shorter way. `state`
/// is on a canonical formula, with no choices made, and is left so.
std::optional<quanton> hole_closer(lookahead& state, const coloring& colors, watchdog& guard);

}  // namespace bj
