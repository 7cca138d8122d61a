#pragma once

#include <vector>

#include "library/linear/recovery/parts.h"

namespace bj::linear {

/// Tries values for the inputs of a part. If only the number of true ones seems to matter, it gives
/// the bounds on that number, or its parity.
std::vector<row> rows_by_behaviour(const part& tried, watchdog& guard);

}  // namespace bj::linear
