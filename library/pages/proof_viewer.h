#pragma once

#include <string>

#include "library/formula/watchdog.h"

namespace bj {

/// Writes the proof viewer: whole, or not at all. A page opened from a file may not read another,
/// so the page holds a copy of the JSON proof at `proof_path`. If that path is empty, is not a
/// readable regular file, or is too large to copy, the page opens with its file picker instead.
/// Throws write_failure and `stopped`.
void write_proof_viewer(const std::string& path, const std::string& proof_path, watchdog& guard);

}  // namespace bj
