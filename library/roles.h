#pragma once

#include <cstdint>

#include "library/solve_instance.h"

namespace bj {

/// What one thread of a solve does.
struct role {
  /// For its training, if it has any.
  solve_options options;
  /// For its search on the whole formula.
  deducing_options deducing;
};

/// The deducing search that one thread alone runs. It records what the solve will need.
deducing_options usual_deducing(const solve_options& options);

/// The role of a seat among several. Even seats train, and deduce when that does not pay; odd ones
/// only deduce. The first searches as one thread alone would, and no two search alike.
role role_of(std::uint32_t seat, const solve_options& options);

}  // namespace bj
