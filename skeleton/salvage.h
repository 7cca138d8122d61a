#pragma once

#include <optional>
#include <string>

#include "library/formula/watchdog.h"
#include "skeleton/sqlite.h"

namespace bj {

/// Searches the bytes of a damaged database and of its log for records that still check, and puts
/// them into a temporary database with a skeleton's tables. It needs no header, schema or page to
/// be whole. Evicted records that lie in free pages come back too. Nothing if it finds none.
/// Throws store_error and `stopped`.
std::optional<sql::connection> salvage(const std::string& path, watchdog& guard);

}  // namespace bj
