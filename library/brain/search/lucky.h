#pragma once

#include "library/brain/brain.h"

namespace bj {

/// Gives all variables one sign, in their order or against it, with propagation but no learning.
/// That satisfies Horn formulas and most circuits with loose outputs at once, and otherwise fails
/// early. At the root, when settled. If it is lucky, it leaves the model on the trail.
void try_lucky_phases(brain& state);

}  // namespace bj
