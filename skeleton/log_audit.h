#pragma once

#include <string>

#include "library/formula/watchdog.h"
#include "skeleton/file_hold.h"

namespace bj {

/// The layout of a write-ahead log: a header, and then frames of a header and a page each.
constexpr std::size_t log_header_bytes = 32;
constexpr std::size_t frame_header_bytes = 24;

/// Whether the log has a commit beyond a frame that fails its checksum. SQLite takes such a log for
/// one that a crash has cut short, and says nothing. Throws `stopped`.
bool log_is_broken(const store_paths& paths, watchdog& guard);

}  // namespace bj
