#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <ostream>
#include <string>

#include "library/formula/watchdog.h"

namespace bj {

/// Gives the file at `path` all that `write` puts out, or else none of it, as output_file does.
/// Throws write_failure and `stopped`.
void write_whole_file(const std::string& path, watchdog& guard,
                      const std::function<void(std::ostream&)>& write);

/// Nothing if there is no such file. Throws call_error if it is unreadable or over `most` bytes.
std::optional<std::string> read_whole_file(const std::string& path, std::size_t most);

}  // namespace bj
