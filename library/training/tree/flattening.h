#pragma once

#include <optional>

#include "library/training/lookahead.h"

namespace bj {

/// The formula with the helper variables of its at-most-one encodings taken out, and a binary
/// clause for each implication that went through them. A ladder or a commander tree puts its
/// literals in an order, which hides that they are alike; this brings the symmetry back. Every new
/// clause follows by unit propagation, so a lemma about the result has a use in the formula.
///
/// Nothing if there are few helpers, or the result would be too large. `state` is on a neuromap.
std::optional<cnf> flattened(const lookahead& state, watchdog& guard);

}  // namespace bj
