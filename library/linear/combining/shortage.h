#pragma once

#include <optional>
#include <vector>

#include "library/linear/combining/packing.h"

namespace bj::linear {

/// Each variable makes just one literal true, and in a packing that serves just one bound. So the
/// bounds compete for the variables, and a flow tells whether there are enough.
struct sharing_out {
  /// Bounds that together ask for more literals than they have variables.
  std::optional<row_sum> shortage;
  /// Otherwise, literals that meet all the bounds.
  std::vector<quanton> values;
};

sharing_out share_out(const row_pool& pool, const packing& packed, watchdog& guard);

}  // namespace bj::linear
