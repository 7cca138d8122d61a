#pragma once

#include "programs/ben_jose/request.h"

namespace bj::programs {

/// Throws if a file to write plainly cannot be written, is a formula, or is named twice, so that a
/// long run is not wasted.
void check_output_paths(const request& asked);

}  // namespace bj::programs
