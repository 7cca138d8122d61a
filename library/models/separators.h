#pragma once

#include <vector>

#include "library/models/propagator.h"

namespace bj {

/// For each variable, a bonus that makes a counter branch first on the variables that cut the
/// formula apart. It comes from a tree decomposition, and is the larger the narrower that is, as in
/// Korhonen and Järvisalo's SharpSAT-TD.
std::vector<double> separator_bonuses(const propagator& state, watchdog& guard);

}  // namespace bj
