#pragma once

#include <optional>
#include <string>

#include "programs/ben_jose/request.h"

namespace bj::programs {

/// Throws if a file to write plainly cannot be written, is the input, or is named twice, so that a
/// long run is not wasted.
void check_output_paths(const request& asked);

/// Removes a plain file at `path`, which would pass for the output of a run that wrote none.
void remove_stale_output(const std::optional<std::string>& path);

bool is_pipe_or_device(const std::optional<std::string>& path);

}  // namespace bj::programs
