#pragma once

#include <optional>
#include <string>

namespace bj::programs {

/// Throws if `path` plainly cannot be written, or is the input, so that a long run is not wasted.
void check_output_path(const std::optional<std::string>& path, const std::string& input);

/// Removes a plain file at `path`, which would pass for the output of a run that wrote none.
void remove_stale_output(const std::optional<std::string>& path);

}  // namespace bj::programs
